// A syntax tree of interface nodes, parsed, folded and evaluated for each
// request. Its types have strings, slices and interfaces at the same offsets,
// and its names and errors are shared with the standard library.
//
// rbmm-stats: region_allocations > 100000
// rbmm-stats: global_allocations < 2500
package main

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
)

type scope struct {
	name   string
	value  float64
	parent *scope
}

type expr interface {
	eval(s *scope) (float64, error)
	fold() expr
}

type (
	number   float64
	variable struct{ name string }
	nothing  struct{}
	negation struct{ operand expr }
	binary   struct {
		op          byte
		left, right expr
	}
	call struct {
		name      string
		arguments []expr
	}
	binding struct {
		value, body expr
		name        string
	}
)

var errDivision = errors.New("division by zero")

func (n number) eval(*scope) (float64, error) { return float64(n), nil }
func (nothing) eval(*scope) (float64, error)  { return 0, nil }

func (v *variable) eval(s *scope) (float64, error) {
	for ; s != nil; s = s.parent {
		if s.name == v.name {
			return s.value, nil
		}
	}
	return 0, fmt.Errorf("%s is not bound", v.name)
}

func (n negation) eval(s *scope) (float64, error) {
	value, err := n.operand.eval(s)
	return -value, err
}

func (b *binary) eval(s *scope) (float64, error) {
	left, err := b.left.eval(s)
	if err != nil {
		return 0, err
	}
	right, err := b.right.eval(s)
	switch {
	case b.op == '+':
		return left + right, err
	case b.op == '*':
		return left * right, err
	case right == 0:
		return 0, errDivision
	}
	return left / right, err
}

func (c *call) eval(s *scope) (best float64, err error) {
	for i, argument := range c.arguments {
		value, err := argument.eval(s)
		if err != nil {
			return 0, err
		}
		if i == 0 || (value > best) == strings.HasPrefix(c.name, "max") {
			best = value
		}
	}
	return best, nil
}

func (b *binding) eval(s *scope) (float64, error) {
	value, err := b.value.eval(s)
	if err != nil {
		return 0, err
	}
	return b.body.eval(&scope{b.name, value, s}) // rbmm: region
}

func (n number) fold() expr    { return n }
func (n nothing) fold() expr   { return n }
func (v *variable) fold() expr { return v }
func (n negation) fold() expr  { return negation{n.operand.fold()} }
func (c *call) fold() expr     { return c }

func (b *binding) fold() expr {
	return &binding{b.value.fold(), b.body.fold(), b.name} // rbmm: region
}

func (b *binary) fold() expr {
	left, right := b.left.fold(), b.right.fold()
	if x, ok := left.(number); ok && b.op == '+' {
		if y, ok := right.(number); ok {
			return x + y
		}
	}
	return &binary{b.op, left, right} // rbmm: region
}

type parser struct {
	words []string
	at    int
}

func (p *parser) next() string {
	p.at++
	return p.words[p.at-1]
}

func (p *parser) parse() (expr, error) {
	switch word := p.next(); word {
	case "+", "*", "/":
		left, err := p.parse()
		if err != nil {
			return nil, err
		}
		right, err := p.parse()
		return &binary{word[0], left, right}, err // rbmm: region
	case "-":
		operand, err := p.parse()
		return negation{operand}, err
	case "let":
		name := p.next()
		value, _ := p.parse()
		body, err := p.parse()
		return &binding{value, body, name}, err // rbmm: region
	case "max(", "min(":
		c := &call{name: word} // rbmm: region
		for p.words[p.at] != ")" {
			argument, err := p.parse()
			if err != nil {
				return nil, err
			}
			c.arguments = append(c.arguments, argument) // rbmm: region
		}
		p.at++
		return c, nil
	case "none":
		return nothing{}, nil
	case "one":
		return number(1), nil
	default:
		if word[0] > '9' {
			return &variable{word}, nil // rbmm: region
		}
		value, err := strconv.ParseFloat(word, 64)
		if err != nil {
			return nil, fmt.Errorf("word %d: %w", p.at, err)
		}
		return number(value), nil
	}
}

func serve(request string) (float64, error) {
	p := &parser{words: strings.Fields(request)}
	tree, err := p.parse()
	if err != nil {
		return 0, err
	}
	return tree.fold().eval(nil)
}

func main() {
	formula := strings.Repeat("+ let y * x x max( y - x none + one 2 ) ", 8)
	endings := []string{"x", "/ 1 none", "z", "1x"}
	total := 0.0
	for i := 0; i < 1000; i++ {
		value, err := serve("let x " + strconv.Itoa(i) + " " + formula + endings[i/997*(i-996)])
		if err != nil {
			fmt.Println(i, err)
		}
		total += value
	}
	fmt.Println(total)
}
