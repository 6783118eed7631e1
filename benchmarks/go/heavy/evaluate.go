// Tokenises, parses and evaluates many small generated scripts. A script is
// a chain of let bindings over integer arithmetic and conditionals.
// Usage: evaluate [SCRIPTS]
package main

import (
	"fmt"
	"math/rand"
	"os"
	"strconv"
	"strings"
	"unicode"
)

type scope struct {
	name  string
	value int64
	outer *scope
}

type expr interface {
	eval(s *scope) int64
}

type (
	number   int64
	variable string
	binary   struct {
		op          string
		left, right expr
	}
	conditional struct{ test, then, otherwise expr }
	let         struct {
		name        string
		value, body expr
	}
)

func (n number) eval(*scope) int64 { return int64(n) }

func (v variable) eval(s *scope) int64 {
	for ; s != nil; s = s.outer {
		if s.name == string(v) {
			return s.value
		}
	}
	return 0 // unbound names read as zero
}

func (b *binary) eval(s *scope) int64 {
	x, y := b.left.eval(s), b.right.eval(s)
	switch b.op {
	case "+":
		return x + y
	case "-":
		return x - y
	default:
		return x * y % 1000003
	}
}

func (c *conditional) eval(s *scope) int64 {
	if c.test.eval(s) > 0 {
		return c.then.eval(s)
	}
	return c.otherwise.eval(s)
}

func (l *let) eval(s *scope) int64 {
	return l.body.eval(&scope{l.name, l.value.eval(s), s})
}

func tokenise(src string) []string {
	var tokens []string
	for i := 0; i < len(src); {
		start := i
		for i < len(src) && (unicode.IsLetter(rune(src[i])) || unicode.IsDigit(rune(src[i]))) {
			i++
		}
		if i == start {
			i++
		}
		if src[start] != ' ' {
			tokens = append(tokens, src[start:i])
		}
	}
	return tokens
}

var precedence = map[string]int{"+": 1, "-": 1, "*": 2}

// A parser keeps the first error it meets and sees no tokens after it.
type parser struct {
	tokens []string
	err    error
}

func (p *parser) next() string {
	if len(p.tokens) == 0 {
		return ""
	}
	t := p.tokens[0]
	p.tokens = p.tokens[1:]
	return t
}

func (p *parser) fail(want, got string) {
	if p.err == nil {
		p.err = fmt.Errorf("expected %q, found %q", want, got)
	}
	p.tokens = nil
}

func (p *parser) expect(want string) {
	if got := p.next(); got != want {
		p.fail(want, got)
	}
}

// until parses an expression and the token that closes it.
func (p *parser) until(closer string) expr {
	e := p.expression(1)
	p.expect(closer)
	return e
}

func (p *parser) expression(lowest int) expr {
	left := p.operand()
	for len(p.tokens) > 0 && precedence[p.tokens[0]] >= lowest {
		op := p.next()
		left = &binary{op, left, p.expression(precedence[op] + 1)}
	}
	return left
}

func (p *parser) operand() expr {
	t := p.next()
	switch {
	case t == "(":
		return p.until(")")
	case t == "if":
		return &conditional{p.until("then"), p.until("else"), p.until("end")}
	case t == "let":
		name := p.next()
		p.expect("=")
		return &let{name, p.until(";"), p.expression(1)}
	case t != "" && unicode.IsLetter(rune(t[0])):
		return variable(t)
	}
	n, err := strconv.ParseInt(t, 10, 64)
	if err != nil {
		p.fail("operand", t)
	}
	return number(n)
}

func parse(src string) (expr, error) {
	p := &parser{tokens: tokenise(src)}
	e := p.until("")
	return e, p.err
}

func randomExpr(r *rand.Rand, names []string, depth int) string {
	if depth == 0 {
		if len(names) > 0 && r.Intn(2) == 0 {
			return names[r.Intn(len(names))]
		}
		return strconv.Itoa(r.Intn(1000))
	}
	x, y := randomExpr(r, names, depth-1), randomExpr(r, names, r.Intn(depth))
	if r.Intn(6) == 0 {
		return "if " + x + " then " + y + " else " + randomExpr(r, names, depth-1) + " end"
	}
	return "(" + x + []string{" + ", " - ", " * "}[r.Intn(3)] + y + ")"
}

// randomScript leaves the result out of one script in a hundred.
func randomScript(r *rand.Rand) string {
	var names, lines []string
	for i, n := 0, 2+r.Intn(8); i < n; i++ {
		name := "v" + strconv.Itoa(i)
		lines = append(lines, "let "+name+" = "+randomExpr(r, names, 1+r.Intn(4))+";")
		names = append(names, name)
	}
	if r.Intn(100) != 0 {
		lines = append(lines, strings.Join(names, " + "))
	}
	return strings.Join(lines, " ")
}

func main() {
	scripts := 84000
	if len(os.Args) > 1 {
		n, err := strconv.Atoi(os.Args[1])
		if err != nil || n < 1 {
			fmt.Fprintln(os.Stderr, "the number of scripts must be a positive integer")
			os.Exit(2)
		}
		scripts = n
	}

	r := rand.New(rand.NewSource(1))
	var sum uint64
	size, rejected := 0, 0
	for i := 0; i < scripts; i++ {
		src := randomScript(r)
		size += len(src)
		e, err := parse(src)
		if err != nil {
			rejected++
			continue
		}
		sum = sum*31 + uint64(e.eval(nil))
	}
	fmt.Printf("%d scripts, %d bytes, %d rejected\n", scripts, size, rejected)
	fmt.Printf("checksum %016x\n", sum)
}
