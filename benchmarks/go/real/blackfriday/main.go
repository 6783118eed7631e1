// Renders generated Markdown pages to HTML with blackfriday. The pages have
// headings, inline markup, lists, quotations, code blocks and tables.
// Usage: blackfriday [PAGES]
package main

import (
	"bytes"
	"fmt"
	"hash/crc32"
	"math/rand"
	"os"
	"strconv"
	"strings"

	"github.com/russross/blackfriday/v2"
)

var words = strings.Fields(`the a of with before after river bridge harbour lantern
	market winter garden engine letter window crosses follows opens repairs carries
	quiet narrow early distant copper wooden`)

func phrase(r *rand.Rand, length int) string {
	parts := make([]string, length)
	for i := range parts {
		parts[i] = words[r.Intn(len(words))]
	}
	return strings.Join(parts, " ")
}

func sentence(r *rand.Rand) string {
	middle := phrase(r, 1+r.Intn(3))
	switch r.Intn(8) {
	case 0:
		middle = "*" + middle + "*"
	case 1:
		middle = "**" + middle + "**"
	case 2:
		middle = "`" + middle + "`"
	case 3:
		middle = fmt.Sprintf("[%s](/notes/%d)", middle, r.Intn(500))
	case 4:
		middle = `"` + middle + `" &`
	}
	return "The " + phrase(r, 1+r.Intn(5)) + " " + middle + " " + phrase(r, 1+r.Intn(5)) + "."
}

func writeBlock(out *bytes.Buffer, r *rand.Rand) {
	lines := 2 + r.Intn(5)
	switch r.Intn(8) {
	case 0:
		for i := 0; i < lines; i++ {
			fmt.Fprintf(out, "- %s\n", sentence(r))
			if r.Intn(3) == 0 {
				fmt.Fprintf(out, "    1. %s\n    2. %s\n", phrase(r, 3), phrase(r, 4))
			}
		}
	case 1:
		fmt.Fprintf(out, "> %s\n> %s\n", sentence(r), sentence(r))
	case 2:
		out.WriteString("```go\n")
		for i := 0; i < lines; i++ {
			fmt.Fprintf(out, "if n < %d { say(%q) }\n", r.Intn(100), phrase(r, 2))
		}
		out.WriteString("```\n")
	case 3:
		out.WriteString("| Item | Note | Count |\n|---|---|---:|\n")
		for i := 0; i < lines; i++ {
			fmt.Fprintf(out, "| %s | %s | %d |\n", phrase(r, 1), phrase(r, 4), r.Intn(1000))
		}
	default:
		for i := 0; i < lines; i++ {
			fmt.Fprintln(out, sentence(r))
		}
	}
	out.WriteByte('\n')
}

func generate(r *rand.Rand) []byte {
	var out bytes.Buffer
	fmt.Fprintf(&out, "# %s\n\n", phrase(r, 4))
	for section := 2 + r.Intn(6); section > 0; section-- {
		fmt.Fprintf(&out, "## %s\n\n", phrase(r, 3))
		for block := 1 + r.Intn(6); block > 0; block-- {
			writeBlock(&out, r)
		}
	}
	return out.Bytes()
}

func main() {
	pages := 4500
	if len(os.Args) > 1 {
		n, err := strconv.Atoi(os.Args[1])
		if err != nil || n < 1 {
			fmt.Fprintln(os.Stderr, "the number of pages must be a positive integer")
			os.Exit(2)
		}
		pages = n
	}

	r := rand.New(rand.NewSource(1))
	var sum uint32
	read, written := 0, 0
	for p := 0; p < pages; p++ {
		markdown := generate(r)
		html := blackfriday.Run(markdown)
		read += len(markdown)
		written += len(html)
		sum = crc32.Update(sum, crc32.IEEETable, html)
	}
	fmt.Printf("%d pages, %d bytes of Markdown, %d bytes of HTML\n", pages, read, written)
	fmt.Printf("checksum %08x\n", sum)
}
