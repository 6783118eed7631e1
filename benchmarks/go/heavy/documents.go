// Builds a JSON-like document for each of many orders, derives a public copy
// without the private fields, and serialises both.
// Usage: documents [ORDERS]
package main

import (
	"bytes"
	"fmt"
	"hash/crc32"
	"math/rand"
	"os"
	"sort"
	"strconv"
	"strings"
)

// A value is nil, a bool, an int, a string, an array or an object.
type (
	value  interface{}
	array  []value
	object map[string]value
)

var (
	cities   = []string{"Bergen", "Cork", "Graz", "Lyon", "Porto", "Turku"}
	products = []string{"bolt", "hinge", "bracket", `3" nail`, "washer", "spring", "clamp"}
	labels   = []string{"fragile", "bulk", "sale", "imported", "heavy"}
)

func pick(r *rand.Rand, from []string) string { return from[r.Intn(len(from))] }

func newCustomer(r *rand.Rand) object {
	id := strconv.Itoa(r.Intn(100000))
	return object{
		"name":   "customer " + id,
		"_email": "c" + id + "@example.com",
		"address": object{
			"city":    pick(r, cities),
			"_street": strconv.Itoa(1+r.Intn(200)) + " Mill Lane",
		},
	}
}

func newOrder(r *rand.Rand, id int) object {
	var items array
	total := 0
	for n := 1 + r.Intn(12); n > 0; n-- {
		var tags array
		for t := r.Intn(4); t > 0; t-- {
			tags = append(tags, pick(r, labels))
		}
		price, quantity := 50+r.Intn(5000), 1+r.Intn(9)
		total += price * quantity
		items = append(items, object{
			"product":  pick(r, products),
			"price":    price,
			"quantity": quantity,
			"tags":     tags,
			"_margin":  price / 5,
		})
	}
	return object{
		"id":       id,
		"customer": newCustomer(r),
		"items":    items,
		"total":    total,
		"paid":     r.Intn(4) != 0,
		"coupon":   nil,
	}
}

// public copies a value, leaving out fields whose names start with "_".
func public(v value) value {
	switch v := v.(type) {
	case array:
		out := make(array, len(v))
		for i, element := range v {
			out[i] = public(element)
		}
		return out
	case object:
		out := object{}
		for key, field := range v {
			if !strings.HasPrefix(key, "_") {
				out[key] = public(field)
			}
		}
		return out
	}
	return v
}

func writeString(out *bytes.Buffer, s string) {
	out.WriteByte('"')
	out.WriteString(strings.ReplaceAll(strings.ReplaceAll(s, `\`, `\\`), `"`, `\"`))
	out.WriteByte('"')
}

func write(out *bytes.Buffer, v value) {
	switch v := v.(type) {
	case nil:
		out.WriteString("null")
	case bool:
		out.WriteString(strconv.FormatBool(v))
	case int:
		out.WriteString(strconv.Itoa(v))
	case string:
		writeString(out, v)
	case array:
		out.WriteByte('[')
		for i, element := range v {
			if i > 0 {
				out.WriteByte(',')
			}
			write(out, element)
		}
		out.WriteByte(']')
	case object:
		keys := make([]string, 0, len(v))
		for key := range v {
			keys = append(keys, key)
		}
		sort.Strings(keys)
		out.WriteByte('{')
		for i, key := range keys {
			if i > 0 {
				out.WriteByte(',')
			}
			writeString(out, key)
			out.WriteByte(':')
			write(out, v[key])
		}
		out.WriteByte('}')
	}
}

func serialise(v value) []byte {
	var out bytes.Buffer
	write(&out, v)
	return out.Bytes()
}

func main() {
	orders := 75000
	if len(os.Args) > 1 {
		n, err := strconv.Atoi(os.Args[1])
		if err != nil || n < 1 {
			fmt.Fprintln(os.Stderr, "the number of orders must be a positive integer")
			os.Exit(2)
		}
		orders = n
	}

	r := rand.New(rand.NewSource(3))
	var sum uint32
	fullSize, publicSize := 0, 0
	for id := 0; id < orders; id++ {
		order := newOrder(r, id)
		full, shown := serialise(order), serialise(public(order))
		fullSize += len(full)
		publicSize += len(shown)
		sum = crc32.Update(sum, crc32.IEEETable, full)
		sum = crc32.Update(sum, crc32.IEEETable, shown)
	}
	fmt.Printf("%d orders, %d bytes in full, %d bytes public\n", orders, fullSize, publicSize)
	fmt.Printf("checksum %08x\n", sum)
}
