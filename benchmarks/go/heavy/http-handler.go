// A catalogue search served by net/http on the loopback interface, with its
// clients in the same process. The handler filters, ranks and renders JSON.
// The 99th-percentile request latency goes to standard error as "p99_us N".
// Usage: http-handler [REQUESTS]
package main

import (
	"encoding/json"
	"fmt"
	"hash/crc32"
	"io"
	"log"
	"math/rand"
	"net"
	"net/http"
	"net/url"
	"os"
	"sort"
	"strconv"
	"strings"
	"sync"
	"time"
)

const (
	clients  = 4
	pageSize = 20
)

var words = strings.Fields(`oak pine steel brass linen wool red green black white
	small large round folding antique modern chair table lamp shelf rug mirror desk stool`)

type product struct {
	id, cents int
	title     string
}

type hit struct {
	ID    int      `json:"id"`
	Title string   `json:"title"`
	Price string   `json:"price"`
	Terms []string `json:"terms"`
}

type page struct {
	Total   int            `json:"total"`
	Related map[string]int `json:"related"`
	Hits    []*hit         `json:"hits"`
}

type catalogue []product

func newCatalogue(size int) catalogue {
	r := rand.New(rand.NewSource(8))
	var c catalogue
	for id := 0; id < size; id++ {
		var title []string
		for _, w := range r.Perm(len(words))[:3+r.Intn(3)] {
			title = append(title, words[w])
		}
		c = append(c, product{id, 100 + r.Intn(50000), strings.Join(title, " ")})
	}
	return c
}

func (c catalogue) search(terms []string, maxCents int) *page {
	wanted := map[string]bool{}
	for _, term := range terms {
		wanted[term] = true
	}
	p := &page{Related: map[string]int{}}
	for _, item := range c {
		if item.cents > maxCents {
			continue
		}
		var matched, others, title []string
		for _, word := range strings.Fields(item.title) {
			if wanted[word] {
				matched = append(matched, word)
				word = "<b>" + word + "</b>"
			} else {
				others = append(others, word)
			}
			title = append(title, word)
		}
		if len(matched) == 0 {
			continue
		}
		for _, word := range others {
			p.Related[word]++
		}
		price := fmt.Sprintf("%d.%02d", item.cents/100, item.cents%100)
		p.Hits = append(p.Hits, &hit{item.id, strings.Join(title, " "), price, matched})
	}
	sort.SliceStable(p.Hits, func(i, j int) bool { return len(p.Hits[i].Terms) > len(p.Hits[j].Terms) })
	if p.Total = len(p.Hits); p.Total > pageSize {
		p.Hits = p.Hits[:pageSize]
	}
	return p
}

func (c catalogue) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	query := r.URL.Query()
	maxCents, err := strconv.Atoi(query.Get("max"))
	if err != nil {
		http.Error(w, "max must be a number", http.StatusBadRequest)
		return
	}
	w.Header().Set("Content-Type", "application/json")
	if err := json.NewEncoder(w).Encode(c.search(strings.Fields(query.Get("q")), maxCents)); err != nil {
		log.Print(err)
	}
}

func fetch(client *http.Client, address string) ([]byte, error) {
	response, err := client.Get(address)
	if err != nil {
		return nil, err
	}
	defer response.Body.Close()
	if response.StatusCode != http.StatusOK {
		return nil, fmt.Errorf("%s: %s", address, response.Status)
	}
	return io.ReadAll(response.Body)
}

type tally struct {
	bytes int
	sum   uint64
}

func main() {
	requests := 6600
	if len(os.Args) > 1 {
		n, err := strconv.Atoi(os.Args[1])
		if err != nil || n < 1 {
			fmt.Fprintln(os.Stderr, "the number of requests must be a positive integer")
			os.Exit(2)
		}
		requests = n
	}

	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		log.Fatal(err)
	}
	mux := http.NewServeMux()
	mux.Handle("/search", newCatalogue(300))
	server := &http.Server{Handler: mux}
	go server.Serve(listener)
	defer server.Close()

	base := "http://" + listener.Addr().String() + "/search?"
	client := &http.Client{Transport: &http.Transport{MaxIdleConnsPerHost: clients}}
	latencies := make([]time.Duration, requests)
	tallies := make([]tally, clients)
	var running sync.WaitGroup
	for c := 0; c < clients; c++ {
		running.Add(1)
		go func(c int) {
			defer running.Done()
			r := rand.New(rand.NewSource(int64(c)))
			for i := c; i < requests; i += clients {
				query := url.Values{
					"q":   {words[r.Intn(len(words))] + " " + words[r.Intn(len(words))]},
					"max": {strconv.Itoa(10000 + r.Intn(40000))},
				}
				start := time.Now()
				body, err := fetch(client, base+query.Encode())
				if err != nil {
					log.Fatal(err)
				}
				latencies[i] = time.Since(start)
				tallies[c].bytes += len(body)
				tallies[c].sum = tallies[c].sum*31 + uint64(crc32.ChecksumIEEE(body))
			}
		}(c)
	}
	running.Wait()

	var all tally
	for _, t := range tallies {
		all.bytes += t.bytes
		all.sum += t.sum
	}
	fmt.Printf("%d requests, %d bytes\n", requests, all.bytes)
	fmt.Printf("checksum %016x\n", all.sum)
	sort.Slice(latencies, func(i, j int) bool { return latencies[i] < latencies[j] })
	fmt.Fprintln(os.Stderr, "p99_us", latencies[(requests*99+99)/100-1].Microseconds())
}
