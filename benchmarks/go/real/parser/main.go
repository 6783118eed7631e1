// Parses generated Go source files with go/parser and walks their syntax
// trees, counting nodes, calls and branches.
// Usage: parser [FILES]
package main

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"log"
	"math/rand"
	"os"
	"strconv"
	"strings"
)

var (
	operands  = []string{"a", "b", "r.count", "len(r.items)", "1", "42"}
	operators = []string{"+", "-", "*", "&", "|"}
)

type generator struct {
	strings.Builder
	random *rand.Rand
}

func (g *generator) pick(from []string) string { return from[g.random.Intn(len(from))] }

func (g *generator) expression(depth int) string {
	if depth == 0 {
		return g.pick(operands)
	}
	x, y := g.expression(depth-1), g.expression(g.random.Intn(depth))
	switch g.random.Intn(5) {
	case 0:
		return "r.step0(" + x + ", " + y + ")"
	case 1:
		return "r.items[" + x + "] + " + y
	}
	return "(" + x + " " + g.pick(operators) + " " + y + ")"
}

func (g *generator) statements(depth int) {
	for n := 1 + g.random.Intn(4); n > 0; n-- {
		value := g.expression(g.random.Intn(4))
		switch kind := g.random.Intn(7); {
		case depth > 0 && kind == 0:
			fmt.Fprintf(g, "if %s > b {\n", value)
			g.statements(depth - 1)
			g.WriteString("} else {\n")
			g.statements(depth - 1)
			g.WriteString("}\n")
		case depth > 0 && kind == 1:
			fmt.Fprintf(g, "for i := 0; i < %s; i++ {\n", value)
			g.statements(depth - 1)
			g.WriteString("}\n")
		case depth > 0 && kind == 2:
			fmt.Fprintf(g, "switch %s {\ncase 1, 2:\n", value)
			g.statements(depth - 1)
			g.WriteString("default:\nb++\n}\n")
		case kind == 3:
			fmt.Fprintf(g, "fmt.Println(\"reached\", record{count: %s})\n", value)
		default:
			fmt.Fprintf(g, "a += %s\n", value)
		}
	}
}

func generate(r *rand.Rand) string {
	g := &generator{random: r}
	g.WriteString("package sample\n\nimport \"fmt\"\n\ntype record struct {\ncount int\nitems []int\n}\n")
	for f, n := 0, 5+r.Intn(15); f < n; f++ {
		fmt.Fprintf(g, "\n// step%d advances the record.\nfunc (r *record) step%d(a, b int) int {\n", f, f)
		g.statements(3)
		g.WriteString("return a\n}\n")
	}
	return g.String()
}

type metrics struct {
	nodes, calls, branches int
	sum                    uint64
}

func (m *metrics) measure(name, src string) error {
	positions := token.NewFileSet()
	file, err := parser.ParseFile(positions, name, src, parser.ParseComments)
	if err != nil {
		return err
	}
	ast.Inspect(file, func(n ast.Node) bool {
		switch n := n.(type) {
		case nil:
			return false
		case *ast.CallExpr:
			m.calls++
			m.sum = m.sum*31 + uint64(positions.Position(n.Pos()).Line+len(n.Args))
		case *ast.IfStmt, *ast.ForStmt, *ast.CaseClause:
			m.branches++
		}
		m.nodes++
		return true
	})
	return nil
}

func main() {
	files := 1650
	if len(os.Args) > 1 {
		n, err := strconv.Atoi(os.Args[1])
		if err != nil || n < 1 {
			fmt.Fprintln(os.Stderr, "the number of files must be a positive integer")
			os.Exit(2)
		}
		files = n
	}

	r := rand.New(rand.NewSource(1))
	var m metrics
	for i := 0; i < files; i++ {
		if err := m.measure(fmt.Sprintf("sample%d.go", i), generate(r)); err != nil {
			log.Fatal(err)
		}
	}
	fmt.Printf("%d files, %d nodes, %d calls, %d branches\n", files, m.nodes, m.calls, m.branches)
	fmt.Printf("checksum %016x\n", m.sum)
}
