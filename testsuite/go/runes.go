// Conversions between strings and runes give in a region the contents and
// capacities that they give on the collector's heap, for bad runes and bad
// UTF-8 too.
// rbmm-stats: region_allocations > 1000
// rbmm-stats: global_allocations == 0
package main

//go:noinline
func toRunes(text string) []rune { return []rune(text) } // rbmm: region

//go:noinline
func toString(runes []rune) string { return string(runes) } // rbmm: region

//go:noinline
func single(value int64) string { return string(value) } // rbmm: region

func digest(text string) (hash int) {
	for i := 0; i < len(text); i++ {
		hash = hash*31 + int(text[i])
	}
	return hash + len(text)
}

func main() {
	edges := [...]int64{0, 0x80, 0x800, 0xd800, 0xe000, 0x10000, 0x110000, 1 << 32}
	text := ""
	for i := 0; i < 240; i++ {
		value := edges[i/3%len(edges)] + int64(i%3-1)
		text += single(value)
		if i%7 == 6 {
			text = text[:len(text)-1]
		}
		runes := toRunes(text)
		spare := runes[:cap(runes)]
		runes = append(runes, rune(value))
		println(digest(text), len(runes), len(spare), spare[len(spare)-1],
			digest(toString(runes)), len(toRunes("")), len(toString(nil)))
	}
}
