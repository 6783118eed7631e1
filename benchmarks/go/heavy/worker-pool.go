// Workers take jobs from a channel and send back results. A job is a build to
// plan: the worker reads its manifest into a dependency graph, orders the
// targets in waves and finds the longest chain.
// Usage: worker-pool [JOBS]
package main

import (
	"fmt"
	"hash/crc32"
	"math/rand"
	"os"
	"sort"
	"strconv"
	"strings"
	"sync"
)

const workers = 4

type job struct {
	id      int
	targets int
}

type result struct {
	id, waves, seconds int
	critical           []string
	err                error
}

type target struct {
	name       string
	seconds    int
	dependents []*target
	waiting    int     // prerequisites not yet built
	start      int     // earliest second it can start
	blocker    *target // the prerequisite that finishes last
}

// manifest returns lines of the form "NAME SECONDS PREREQUISITE...".
func (j job) manifest() []string {
	state := uint64(j.id)
	random := func(n int) int {
		state = state*6364136223846793005 + 1442695040888963407
		return int(state>>33) % n
	}
	var lines []string
	for i := 0; i < j.targets; i++ {
		fields := []string{"lib" + strconv.Itoa(i), strconv.Itoa(1 + random(300))}
		for n := random(5); n > 0 && i > 0; n-- {
			fields = append(fields, "lib"+strconv.Itoa(random(i)))
		}
		lines = append(lines, strings.Join(fields, " "))
	}
	return lines
}

// readGraph returns the targets that have no prerequisites.
func readGraph(lines []string) ([]*target, error) {
	byName := map[string]*target{}
	var roots []*target
	for _, line := range lines {
		fields := strings.Fields(line)
		seconds, err := strconv.Atoi(fields[1])
		if err != nil {
			return nil, err
		}
		t := &target{name: fields[0], seconds: seconds}
		for _, name := range fields[2:] {
			needed, ok := byName[name]
			if !ok {
				return nil, fmt.Errorf("%s needs unknown target %s", t.name, name)
			}
			needed.dependents = append(needed.dependents, t)
			t.waiting++
		}
		byName[t.name] = t
		if t.waiting == 0 {
			roots = append(roots, t)
		}
	}
	return roots, nil
}

func plan(j job) *result {
	wave, err := readGraph(j.manifest())
	res := &result{id: j.id, err: err}
	var last *target
	for ; len(wave) > 0; res.waves++ {
		sort.Slice(wave, func(a, b int) bool { return wave[a].name < wave[b].name })
		var next []*target
		for _, t := range wave {
			end := t.start + t.seconds
			if end > res.seconds {
				res.seconds, last = end, t
			}
			for _, d := range t.dependents {
				if end > d.start {
					d.start, d.blocker = end, t
				}
				if d.waiting--; d.waiting == 0 {
					next = append(next, d)
				}
			}
		}
		wave = next
	}
	for t := last; t != nil; t = t.blocker {
		res.critical = append(res.critical, t.name)
	}
	return res
}

func main() {
	jobs := 13500
	if len(os.Args) > 1 {
		n, err := strconv.Atoi(os.Args[1])
		if err != nil || n < 1 {
			fmt.Fprintln(os.Stderr, "the number of jobs must be a positive integer")
			os.Exit(2)
		}
		jobs = n
	}

	queue := make(chan job, 64)
	results := make(chan *result, 64)
	go func() {
		r := rand.New(rand.NewSource(6))
		for id := 0; id < jobs; id++ {
			queue <- job{id, 50 + r.Intn(200)}
		}
		close(queue)
	}()
	var running sync.WaitGroup
	for w := 0; w < workers; w++ {
		running.Add(1)
		go func() {
			defer running.Done()
			for j := range queue {
				results <- plan(j)
			}
		}()
	}
	go func() {
		running.Wait()
		close(results)
	}()

	var sum uint64 // a plain sum, as results arrive in any order
	waves, seconds := 0, 0
	for res := range results {
		if res.err != nil {
			fmt.Fprintf(os.Stderr, "job %d: %v\n", res.id, res.err)
			os.Exit(1)
		}
		waves += res.waves
		seconds += res.seconds
		sum += uint64(res.id+1) * uint64(crc32.ChecksumIEEE([]byte(strings.Join(res.critical, " "))))
	}
	fmt.Printf("%d jobs, %d waves, %d seconds of building\n", jobs, waves, seconds)
	fmt.Printf("checksum %016x\n", sum)
}
