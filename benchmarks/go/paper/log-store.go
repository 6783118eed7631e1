// A log-structured key-value store in a temporary directory. Writes append to
// the newest segment file, a key directory in memory locates each live record,
// and a merge copies the live records and deletes the old segments.
// Usage: log-store [OPERATIONS]
package main

import (
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"log"
	"math/rand"
	"os"
	"path/filepath"
	"sort"
	"strconv"
)

// A record is a checksum, a key length, the key and the value. One with an
// empty value marks a deletion.
const (
	headerSize  = 8
	segmentSize = 1 << 20
	maxSegments = 6
)

var errNotFound = errors.New("key not found")

type location struct {
	file   *os.File
	offset int64
	size   int
}

type store struct {
	dir      string
	segments []*os.File
	end      int64 // of the newest segment
	created  int
	keys     map[string]location
}

func (s *store) startSegment() error {
	file, err := os.Create(filepath.Join(s.dir, fmt.Sprintf("%06d.log", s.created)))
	if err != nil {
		return err
	}
	s.segments = append(s.segments, file)
	s.created++
	s.end = 0
	return nil
}

// put deletes the key if the value is empty.
func (s *store) put(key string, value []byte) error {
	if len(s.segments) == 0 || s.end >= segmentSize {
		if err := s.startSegment(); err != nil {
			return err
		}
	}
	record := make([]byte, headerSize, headerSize+len(key)+len(value))
	record = append(append(record, key...), value...)
	binary.LittleEndian.PutUint32(record[4:], uint32(len(key)))
	binary.LittleEndian.PutUint32(record, crc32.ChecksumIEEE(record[4:]))
	file := s.segments[len(s.segments)-1]
	if _, err := file.Write(record); err != nil {
		return err
	}
	if len(value) == 0 {
		delete(s.keys, key)
	} else {
		s.keys[key] = location{file, s.end, len(record)}
	}
	s.end += int64(len(record))
	return nil
}

func (s *store) get(key string) ([]byte, error) {
	at, ok := s.keys[key]
	if !ok {
		return nil, errNotFound
	}
	record := make([]byte, at.size)
	if _, err := at.file.ReadAt(record, at.offset); err != nil {
		return nil, err
	}
	if binary.LittleEndian.Uint32(record) != crc32.ChecksumIEEE(record[4:]) {
		return nil, fmt.Errorf("corrupt record for %s in %s", key, at.file.Name())
	}
	return record[headerSize+binary.LittleEndian.Uint32(record[4:]):], nil
}

func (s *store) merge() error {
	keys := make([]string, 0, len(s.keys))
	for key := range s.keys {
		keys = append(keys, key)
	}
	sort.Strings(keys)
	old := s.segments
	s.segments = nil
	for _, key := range keys {
		value, err := s.get(key)
		if err != nil {
			return err
		}
		if err := s.put(key, value); err != nil {
			return err
		}
	}
	for _, file := range old {
		file.Close()
		if err := os.Remove(file.Name()); err != nil {
			return err
		}
	}
	return nil
}

func (s *store) close() {
	for _, file := range s.segments {
		file.Close()
	}
}

func run(operations int) error {
	dir, err := os.MkdirTemp("", "log-store")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	s := &store{dir: dir, keys: map[string]location{}}
	defer s.close()

	r := rand.New(rand.NewSource(1))
	var sum uint32
	misses, merges := 0, 0
	for i := 0; i < operations; i++ {
		key := "item:" + strconv.Itoa(r.Intn(10000))
		switch kind := r.Intn(20); {
		case kind == 0:
			err = s.put(key, nil)
		case kind < 10:
			value := make([]byte, 20+r.Intn(300))
			r.Read(value)
			err = s.put(key, value)
		default:
			var value []byte
			if value, err = s.get(key); err == errNotFound {
				misses++
				continue
			}
			sum = crc32.Update(sum, crc32.IEEETable, value)
		}
		if err == nil && len(s.segments) > maxSegments {
			merges++
			err = s.merge()
		}
		if err != nil {
			return err
		}
	}
	fmt.Printf("%d operations, %d misses, %d merges, %d live keys\n", operations, misses, merges, len(s.keys))
	fmt.Printf("checksum %08x\n", sum)
	return nil
}

func main() {
	operations := 200000
	if len(os.Args) > 1 {
		n, err := strconv.Atoi(os.Args[1])
		if err != nil || n < 1 {
			fmt.Fprintln(os.Stderr, "the number of operations must be a positive integer")
			os.Exit(2)
		}
		operations = n
	}

	if err := run(operations); err != nil {
		log.Fatal(err)
	}
}
