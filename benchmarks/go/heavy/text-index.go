// Indexes collections of generated text. Each document is tokenised and its
// words counted; the counts go into a trie of posting lists, which then
// answers prefix queries.
// Usage: text-index [COLLECTIONS]
package main

import (
	"fmt"
	"math/rand"
	"os"
	"sort"
	"strconv"
	"strings"
	"unicode"
)

const (
	documents = 150 // in a collection
	queries   = 100 // on a collection
)

type posting struct {
	document, count int
}

type trie struct {
	children map[rune]*trie
	postings []posting
}

func (t *trie) add(word string, p posting) {
	for _, letter := range word {
		child := t.children[letter]
		if child == nil {
			if t.children == nil {
				t.children = map[rune]*trie{}
			}
			child = &trie{}
			t.children[letter] = child
		}
		t = child
	}
	t.postings = append(t.postings, p)
}

func (t *trie) walk(visit func(*trie)) {
	visit(t)
	for _, child := range t.children {
		child.walk(visit)
	}
}

// search ranks the documents by how many of their words have the prefix.
func (t *trie) search(prefix string) []posting {
	for _, letter := range prefix {
		if t = t.children[letter]; t == nil {
			return nil
		}
	}
	counts := map[int]int{}
	t.walk(func(n *trie) {
		for _, p := range n.postings {
			counts[p.document] += p.count
		}
	})
	var ranked []posting
	for document, count := range counts {
		ranked = append(ranked, posting{document, count})
	}
	sort.Slice(ranked, func(i, j int) bool {
		if ranked[i].count != ranked[j].count {
			return ranked[i].count > ranked[j].count
		}
		return ranked[i].document < ranked[j].document
	})
	return ranked
}

func countWords(text string) map[string]int {
	counts := map[string]int{}
	for _, word := range strings.FieldsFunc(text, func(c rune) bool { return !unicode.IsLetter(c) }) {
		counts[strings.ToLower(word)]++
	}
	return counts
}

func newVocabulary(r *rand.Rand, size int) []string {
	syllables := strings.Fields("ba ce di fo gu han jel kim lor mun na pe qui ro su tan ver wis yo zu")
	words := make([]string, size)
	for i := range words {
		for n := 2 + r.Intn(3); n > 0; n-- {
			words[i] += syllables[r.Intn(len(syllables))]
		}
	}
	return words
}

// newText favours the words early in the vocabulary.
func newText(r *rand.Rand, vocabulary []string) string {
	var sentences []string
	for s := 5 + r.Intn(25); s > 0; s-- {
		var words []string
		for w := 4 + r.Intn(12); w > 0; w-- {
			words = append(words, vocabulary[r.Intn(1+r.Intn(1+r.Intn(len(vocabulary))))])
		}
		sentence := strings.Join(words, " ")
		sentences = append(sentences, strings.ToUpper(sentence[:1])+sentence[1:]+".")
	}
	return strings.Join(sentences, " ")
}

func main() {
	collections := 66
	if len(os.Args) > 1 {
		n, err := strconv.Atoi(os.Args[1])
		if err != nil || n < 1 {
			fmt.Fprintln(os.Stderr, "the number of collections must be a positive integer")
			os.Exit(2)
		}
		collections = n
	}

	r := rand.New(rand.NewSource(9))
	vocabulary := newVocabulary(r, 10000)
	var sum uint64
	postings, nodes, hits := 0, 0, 0
	for c := 0; c < collections; c++ {
		index := &trie{}
		for d := 0; d < documents; d++ {
			for word, count := range countWords(newText(r, vocabulary)) {
				index.add(word, posting{d, count})
				postings++
			}
		}
		index.walk(func(*trie) { nodes++ })
		for q := 0; q < queries; q++ {
			for _, p := range index.search(vocabulary[r.Intn(len(vocabulary))][:4]) {
				sum = sum*31 + uint64(p.document*1000+p.count)
				hits++
			}
		}
	}
	fmt.Printf("%d collections, %d postings, %d trie nodes, %d hits\n", collections, postings, nodes, hits)
	fmt.Printf("checksum %016x\n", sum)
}
