// A reporting job. For each batch it builds tables of customers and sales,
// then filters, joins, groups and sorts them.
// Usage: tables [BATCHES]
package main

import (
	"fmt"
	"hash/fnv"
	"math/rand"
	"os"
	"sort"
	"strconv"
)

// A row's cells are ints and strings.
type row []interface{}

type table struct {
	columns []string
	rows    []row
}

func newTable(columns ...string) *table { return &table{columns: columns} }

func (t *table) add(cells ...interface{}) { t.rows = append(t.rows, cells) }

func (t *table) column(name string) int {
	for i, c := range t.columns {
		if c == name {
			return i
		}
	}
	panic("no column " + name)
}

func (t *table) where(name string, keep func(cell interface{}) bool) *table {
	c := t.column(name)
	out := newTable(t.columns...)
	for _, r := range t.rows {
		if keep(r[c]) {
			out.rows = append(out.rows, r)
		}
	}
	return out
}

// join is an inner hash join on a column that both tables have.
func (t *table) join(other *table, name string) *table {
	left, right := t.column(name), other.column(name)
	index := map[interface{}][]row{}
	for _, r := range other.rows {
		index[r[right]] = append(index[r[right]], r)
	}
	out := newTable(append(append([]string{}, t.columns...), other.columns...)...)
	for _, r := range t.rows {
		for _, match := range index[r[left]] {
			joined := make(row, 0, len(out.columns))
			out.rows = append(out.rows, append(append(joined, r...), match...))
		}
	}
	return out
}

// groupBy counts the rows and totals a column for each value of the key, in
// order of first appearance.
func (t *table) groupBy(key, summed string) *table {
	k, s := t.column(key), t.column(summed)
	groups := map[interface{}][]row{}
	var keys []interface{}
	for _, r := range t.rows {
		if groups[r[k]] == nil {
			keys = append(keys, r[k])
		}
		groups[r[k]] = append(groups[r[k]], r)
	}
	out := newTable(key, "count", "total")
	for _, value := range keys {
		total := 0
		for _, r := range groups[value] {
			total += r[s].(int)
		}
		out.add(value, len(groups[value]), total)
	}
	return out
}

// top returns the n rows with the largest values in an integer column.
func (t *table) top(n int, name string) *table {
	c := t.column(name)
	rows := append([]row{}, t.rows...)
	sort.SliceStable(rows, func(i, j int) bool { return rows[i][c].(int) > rows[j][c].(int) })
	if len(rows) > n {
		rows = rows[:n]
	}
	return &table{t.columns, rows}
}

func load(r *rand.Rand) (customers, sales *table) {
	customers = newTable("customer", "name", "city")
	count := 200 + r.Intn(200)
	for id := 0; id < count; id++ {
		customers.add(1000+id, "name-"+strconv.Itoa(r.Intn(1e6)), "city-"+strconv.Itoa(r.Intn(40)))
	}
	sales = newTable("sale", "customer", "product", "amount")
	for id, n := 0, 2000+r.Intn(2000); id < n; id++ {
		sales.add(id, 1000+r.Intn(count), "product-"+strconv.Itoa(r.Intn(150)), r.Intn(10000))
	}
	return customers, sales
}

func main() {
	batches := 420
	if len(os.Args) > 1 {
		n, err := strconv.Atoi(os.Args[1])
		if err != nil || n < 1 {
			fmt.Fprintln(os.Stderr, "the number of batches must be a positive integer")
			os.Exit(2)
		}
		batches = n
	}

	r := rand.New(rand.NewSource(4))
	sum := fnv.New64a()
	loaded, joined := 0, 0
	for b := 0; b < batches; b++ {
		customers, sales := load(r)
		large := sales.where("amount", func(cell interface{}) bool { return cell.(int) >= 1500 })
		detail := large.join(customers, "customer")
		loaded += len(sales.rows)
		joined += len(detail.rows)
		for _, key := range []string{"city", "product", "name"} {
			for _, line := range detail.groupBy(key, "amount").top(10, "total").rows {
				fmt.Fprintln(sum, line...)
			}
		}
	}
	fmt.Printf("%d batches, %d sales, %d joined rows\n", batches, loaded, joined)
	fmt.Printf("checksum %016x\n", sum.Sum64())
}
