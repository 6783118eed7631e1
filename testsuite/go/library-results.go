// The replacements for the standard library's functions give libgo's results,
// on seeded inputs: the same bytes, capacities, aliases, calls and panics.
package main

import (
	"bufio"
	"bytes"
	"container/heap"
	"fmt"
	"math"
	"runtime"
	"sort"
	"strconv"
	"strings"
	"unsafe"
)

var seed, sum int64 = 1, 0

func random(n int) int {
	seed = seed*6364136223846793005 + 1442695040888963407
	return int(seed>>33&math.MaxInt32) % n
}

// number has any magnitude.
func number() int64 {
	random(1)
	return seed >> random(64)
}

func float() float64 {
	special := [...]float64{0, math.Copysign(0, -1), math.Inf(1), math.Inf(-1), math.NaN(), 1e300, 0.5}
	if random(4) == 0 {
		return special[random(len(special))]
	}
	if random(2) == 0 {
		return float64(number()) / float64(int(1)<<random(62)) // ties, when rounded
	}
	return float64(number()) / float64(1+random(1000))
}

func note(numbers ...int) {
	for _, n := range numbers {
		sum = sum*1000003 + int64(n)
	}
}

func noteText(s string) {
	note(len(s))
	for i := 0; i < len(s); i++ {
		note(int(s[i]))
	}
}

func noteBytes(b []byte) {
	note(len(b), cap(b))
	noteText(string(b[:cap(b)]))
}

func noteChange(from, to string) {
	noteText(to)
	if len(to) > 0 && *(**byte)(unsafe.Pointer(&from)) == *(**byte)(unsafe.Pointer(&to)) {
		note(1)
	}
}

func notePieces(text string, pieces []string) {
	note(len(pieces), cap(pieces))
	if pieces == nil {
		note(1)
	}
	for _, piece := range pieces[:cap(pieces)] {
		noteChange(text, piece)
	}
}

func notePanic() {
	if value := recover(); value != nil {
		noteText(fmt.Sprint(value))
	}
}

// text is mostly short, and mostly ASCII.
func text(longest int) string {
	const ascii, other = "aab, ,AZz@[`{\t\r\"0-", "é世\xff\u0085\U0001F600"
	alphabet := (ascii + other)[:3+random(len(ascii)-2)]
	if random(8) == 0 {
		alphabet = ascii + other
	}
	var b []byte
	for n := random(1 + random(1+longest)); n > 0; n-- {
		b = append(b, alphabet[random(len(alphabet))])
	}
	return string(b)
}

func letter() rune {
	return [...]rune{'a', 0x7f, 'é', '世', 0x1f600, -1, 0xd800, 0x110000}[random(8)]
}

func changing() {
	defer notePanic()
	s := text(40)
	noteChange(s, strings.ToLower(s))                                // rbmm: region
	noteChange(s, strings.ToUpper(s))                                // rbmm: region
	noteChange(s, strings.ReplaceAll(s, text(2), text(4)))           // rbmm: region
	noteChange(s, strings.Replace(s, text(2), text(4), random(5)-1)) // rbmm: region
	noteChange(s, strings.Join([]string{s, text(3), text(9)}[:random(4)], text(3)))
	noteChange(s, strings.Repeat(s, random(9)-1)) // rbmm: region
}

func splitting() {
	s := text(600)
	notePieces(s, strings.Fields(s))                       // rbmm: region
	notePieces(s, strings.Split(s, text(2)))               // rbmm: region
	notePieces(s, strings.SplitN(s, text(2), random(9)-1)) // rbmm: region
	notePieces(s, strings.SplitAfter(s, text(2)))
	notePieces(s, strings.FieldsFunc(s, func(c rune) bool { // rbmm: region
		note(int(c))
		return random(2) == 0
	}))
	for lines := bufio.NewScanner(strings.NewReader(text(9))); lines.Scan(); {
		noteText(lines.Text()) // rbmm: region
	}
}

func converting() {
	defer notePanic()
	noteText(strconv.Itoa(int(number())))                                     // rbmm-O0: region
	noteText(strconv.Quote(text(400)))                                        // rbmm: region
	noteText(strconv.FormatFloat(float(), "efg"[random(3)], random(9)-1, 64)) // rbmm: region
	noteText(strconv.FormatInt(math.MinInt64>>random(2), 2+random(35)))       // rbmm: region
	noteText(strconv.FormatUint(uint64(number()), 1+random(37)))              // rbmm: region
	for n := 0; n < 20; n++ {
		noteText(strconv.FormatFloat(float(), 'f', random(1+random(19)), 64))
		noteText(strconv.FormatFloat(float64(random(64)-32)/16, 'f', random(4), 64))
	}
	b := make([]byte, 0, random(20))
	b = strconv.AppendInt(b, number(), 1+random(37)) // rbmm: region
	noteBytes(b)
	noteBytes(strconv.AppendUint(b, uint64(number()), 10)) // rbmm: region
}

func parsing() {
	s := strconv.FormatInt(number(), 10) + text(1) // rbmm: region
	i, e1 := strconv.Atoi(s)
	j, e2 := strconv.ParseInt(s, 9+random(3), 8<<random(4))
	u, e3 := strconv.ParseUint(s, 10, 64)
	f, e4 := strconv.ParseFloat(s, 32<<random(2))
	t, e5 := strconv.ParseBool(s)
	noteText(fmt.Sprint(i, j, u, f, t, e1, e2, e3, e4, e5))
}

func building() {
	defer notePanic()
	b := new(strings.Builder)
	for n := random(30); n > 0; n-- {
		written := 0
		switch random(8) {
		case 0:
			written, _ = b.WriteString(text(300)) // rbmm: region
		case 1:
			written, _ = b.Write([]byte(text(30))) // rbmm: region
		case 2:
			b.WriteByte(byte(n)) // rbmm: region
		case 3:
			written, _ = b.WriteRune(letter()) // rbmm: region
		case 4:
			b.Grow(random(100) - 1) // rbmm: region
		case 5:
			written, _ = fmt.Fprintf(b, "%d %s", n, text(900)) // rbmm: region
		case 6:
			written, _ = fmt.Fprintln(b, n, text(9), float()) // rbmm: region
		case 7:
			if random(20) == 0 {
				copied := *b
				b = &copied
			} else {
				b.Reset()
			}
		}
		note(written, b.Cap())
		noteText(b.String())
	}
}

func buffering() {
	defer notePanic()
	b := new(bytes.Buffer)
	if random(2) == 0 {
		b = bytes.NewBuffer(make([]byte, random(5), 4+random(80))) // rbmm: region
	} else if random(20) == 0 {
		b = nil
	}
	for n := random(30); n > 0; n-- {
		written := 0
		switch random(10) {
		case 0:
			written, _ = b.WriteString(text(300)) // rbmm: region
		case 1:
			written, _ = b.Write([]byte(text(30))) // rbmm: region
		case 2:
			b.WriteByte(byte(n)) // rbmm: region
		case 3:
			written, _ = b.WriteRune(letter()) // rbmm: region
		case 4:
			b.Grow(random(200) - 1) // rbmm: region
		case 5:
			written, _ = fmt.Fprint(b, n, n, text(9)) // rbmm: region
		case 6, 7:
			noteBytes(b.Next(random(200)))
		case 8:
			b.ReadRune()
		case 9:
			noteText(b.String()) // rbmm: region
		}
		if b != nil {
			state := (*[5]int)(unsafe.Pointer(b))
			note(written, state[1], state[2], state[3], int(int8(state[4])))
			noteBytes(b.Bytes())
		}
	}
}

type (
	count uint16
	label string
)

func operand() interface{} {
	switch n := number(); random(12) {
	case 0:
		return int(n)
	case 1:
		return int8(n)
	case 2:
		return int32(n)
	case 3:
		return uint64(n)
	case 4:
		return count(n)
	case 5:
		return n&1 == 0
	case 6:
		return float()
	case 7:
		return float32(float())
	case 8:
		return label(text(9))
	case 9:
		return [...]interface{}{nil, []int{1}, strconv.ErrRange, 2i}[random(4)]
	}
	return text(12 << random(7))
}

func directive() string {
	flags := [...]string{"", "", "", "0", "-", "-0", "0-", "+", "#", " "}
	sizes := [...]string{"", "", "", "1", "7", "24", ".", ".2", "9.3", "1200", "12345", "*", "[1]"}
	return text(3) + "%" + flags[random(len(flags))] + sizes[random(len(sizes))] +
		"vvvvddssxobcqtfegXU%z "[random(22):][:1]
}

func formatting() {
	for n := 0; n < 20; n++ {
		noteText(fmt.Sprintf(directive(), operand())) // rbmm: region
	}
	operands := []interface{}{operand(), operand(), operand()}[:random(4)]
	noteText(fmt.Sprintf(directive()+directive()+"%"[random(2):], operands...))
	noteText(fmt.Sprint(operands...))   // rbmm: region
	noteText(fmt.Sprintln(operands...)) // rbmm: region
}

type record struct {
	key  int
	name string
}

type queue []record

func (q queue) Len() int            { note(0); return len(q) }
func (q queue) Less(i, j int) bool  { note(i, j); return q[i].key < q[j].key }
func (q queue) Swap(i, j int)       { note(j, i); q[i], q[j] = q[j], q[i] }
func (q *queue) Push(x interface{}) { *q = append(*q, x.(record)) } // rbmm: region
func (q *queue) Pop() interface{} {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last // rbmm: region
}

func sorting() {
	defer notePanic()
	n := random(80)
	records, small, halves := make([]record, n), make([][3]byte, n), make([]int32, n)
	names, floats, large := make([]string, n), make([]float64, n), make([][40]int, n/8)
	q := &queue{}
	for i := range records {
		records[i], names[i], floats[i] = record{random(9), text(5)}, text(5), float()
		small[i], halves[i], large = [3]byte{byte(random(5)), 1, byte(i)}, int32(number()), append(large, [40]int{random(9), 39: i})
		heap.Push(q, records[i])
	}
	sort.Slice(records, func(i, j int) bool { note(i, j); return records[i].key < records[j].key })
	sort.SliceStable(small, func(i, j int) bool { note(i, j); return small[i][0] < small[j][0] })
	sort.Slice(halves, func(i, j int) bool { return halves[i] < halves[j] })
	sort.Slice(large, func(i, j int) bool { return large[i][0] < large[j][0] })
	sort.Strings(names)
	sort.Float64s(floats)
	for i := range records {
		noteText(records[i].name + names[i] + fmt.Sprint(floats[i]))
		note(int(small[i][2]), int(halves[i]), large[i][39])
	}
	for {
		noteText(heap.Pop(q).(record).name)
		noteText(heap.Remove(q, random(1+len(*q))/2).(record).name)
	}
}

func main() {
	// The collector runs throughout, for the write barriers' sake.
	go func() {
		for {
			runtime.GC()
		}
	}()
	for i, test := range []func(){changing, splitting, converting, parsing, building, buffering, formatting, sorting} {
		for round := 0; round < 600; round++ {
			test()
		}
		println(i, sum)
	}
}
