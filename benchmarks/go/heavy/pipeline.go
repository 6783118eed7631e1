// A log pipeline with one goroutine a stage, joined by channels: produce
// lines, parse them, enrich the events, batch them, and summarise each batch.
// Usage: pipeline [LINES]
package main

import (
	"fmt"
	"hash/fnv"
	"math/rand"
	"os"
	"sort"
	"strconv"
	"strings"
)

const (
	backlog   = 256
	batchSize = 200
)

type event struct {
	fields map[string]string
	path   []string
	tags   []string
	millis int
}

type summary struct {
	key            string
	count, slowest int
}

func produce(count int, out chan<- string) {
	defer close(out)
	r := rand.New(rand.NewSource(7))
	services := []string{"cart", "search", "login", "media", "billing"}
	statuses := []string{"200", "200", "200", "200", "302", "404", "500"}
	for i := 0; i < count; i++ {
		out <- strings.Join([]string{
			"user=u" + strconv.Itoa(r.Intn(5000)),
			"path=/api/" + services[r.Intn(len(services))] + "/" + strconv.Itoa(r.Intn(1000)),
			"status=" + statuses[r.Intn(len(statuses))],
			"ms=" + strconv.Itoa(r.Intn(900)),
		}, " ")
	}
}

// parse drops lines that have no duration.
func parse(in <-chan string, out chan<- *event) {
	defer close(out)
	for line := range in {
		fields := map[string]string{}
		for _, pair := range strings.Fields(line) {
			if key, value, ok := strings.Cut(pair, "="); ok {
				fields[key] = value
			}
		}
		if millis, err := strconv.Atoi(fields["ms"]); err == nil {
			out <- &event{fields: fields, millis: millis}
		}
	}
}

// enrich tags the events and drops redirects.
func enrich(in <-chan *event, out chan<- *event) {
	defer close(out)
	for e := range in {
		status := e.fields["status"]
		if status == "302" {
			continue
		}
		e.path = strings.Split(strings.TrimPrefix(e.fields["path"], "/"), "/")
		e.tags = append(e.tags, "status:"+status[:1]+"xx")
		if e.millis > 700 {
			e.tags = append(e.tags, "slow")
		}
		if strings.HasSuffix(e.fields["user"], "0") {
			e.tags = append(e.tags, "sampled")
		}
		out <- e
	}
}

func gather(in <-chan *event, out chan<- []*event) {
	defer close(out)
	var batch []*event
	for e := range in {
		if batch = append(batch, e); len(batch) == batchSize {
			out <- batch
			batch = nil
		}
	}
	if len(batch) > 0 {
		out <- batch
	}
}

func summarise(in <-chan []*event, out chan<- []*summary) {
	defer close(out)
	for batch := range in {
		byKey := map[string]*summary{}
		var report []*summary
		for _, e := range batch {
			for _, tag := range e.tags {
				key := e.path[1] + " " + tag
				s := byKey[key]
				if s == nil {
					s = &summary{key: key}
					byKey[key] = s
					report = append(report, s)
				}
				s.count++
				if e.millis > s.slowest {
					s.slowest = e.millis
				}
			}
		}
		sort.Slice(report, func(i, j int) bool { return report[i].key < report[j].key })
		out <- report
	}
}

func main() {
	lines := 750000
	if len(os.Args) > 1 {
		n, err := strconv.Atoi(os.Args[1])
		if err != nil || n < 1 {
			fmt.Fprintln(os.Stderr, "the number of lines must be a positive integer")
			os.Exit(2)
		}
		lines = n
	}

	raw := make(chan string, backlog)
	parsed := make(chan *event, backlog)
	enriched := make(chan *event, backlog)
	batches := make(chan []*event, 4)
	reports := make(chan []*summary, 4)
	go produce(lines, raw)
	go parse(raw, parsed)
	go enrich(parsed, enriched)
	go gather(enriched, batches)
	go summarise(batches, reports)

	sum := fnv.New64a()
	received, tags := 0, 0
	for report := range reports {
		received++
		for _, s := range report {
			tags += s.count
			fmt.Fprintln(sum, s.key, s.count, s.slowest)
		}
	}
	fmt.Printf("%d lines, %d reports, %d tags\n", lines, received, tags)
	fmt.Printf("checksum %016x\n", sum.Sum64())
}
