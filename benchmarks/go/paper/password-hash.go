// Makes a salted, iterated SHA-256 record for each user's password, then
// verifies login attempts against the records. Some attempts are mistyped.
// Usage: password-hash [USERS]
package main

import (
	"crypto/sha256"
	"crypto/subtle"
	"encoding/hex"
	"errors"
	"fmt"
	"log"
	"math/rand"
	"os"
	"strconv"
	"strings"
)

const (
	scheme = "iterated-sha256"
	cost   = 2000
)

func stretch(password string, salt []byte, iterations int) []byte {
	var digest []byte
	for i := 0; i < iterations; i++ {
		h := sha256.New()
		h.Write(digest)
		h.Write(salt)
		h.Write([]byte(password))
		digest = h.Sum(nil)
	}
	return digest
}

// makeRecord returns "SCHEME:ITERATIONS:SALT:DIGEST".
func makeRecord(r *rand.Rand, password string) string {
	salt := make([]byte, 16)
	r.Read(salt)
	return fmt.Sprintf("%s:%d:%x:%x", scheme, cost, salt, stretch(password, salt, cost))
}

func verify(record, password string) (bool, error) {
	fields := strings.Split(record, ":")
	if len(fields) != 4 || fields[0] != scheme {
		return false, errors.New("unknown record format")
	}
	iterations, err := strconv.Atoi(fields[1])
	if err != nil || iterations < 1 {
		return false, fmt.Errorf("bad iteration count %q", fields[1])
	}
	salt, err := hex.DecodeString(fields[2])
	if err != nil {
		return false, fmt.Errorf("bad salt: %w", err)
	}
	digest, err := hex.DecodeString(fields[3])
	if err != nil {
		return false, fmt.Errorf("bad digest: %w", err)
	}
	return subtle.ConstantTimeCompare(digest, stretch(password, salt, iterations)) == 1, nil
}

func randomPassword(r *rand.Rand) string {
	letters := make([]byte, 8+r.Intn(12))
	for i := range letters {
		letters[i] = byte('a' + r.Intn(26))
	}
	return string(letters)
}

func main() {
	users := 150
	if len(os.Args) > 1 {
		n, err := strconv.Atoi(os.Args[1])
		if err != nil || n < 1 {
			fmt.Fprintln(os.Stderr, "the number of users must be a positive integer")
			os.Exit(2)
		}
		users = n
	}

	r := rand.New(rand.NewSource(1))
	var passwords, records []string
	for u := 0; u < users; u++ {
		passwords = append(passwords, randomPassword(r))
		records = append(records, makeRecord(r, passwords[u]))
	}
	accepted, refused := 0, 0
	for attempt := 0; attempt < 2*users; attempt++ {
		u := r.Intn(users)
		typed := passwords[u]
		if r.Intn(4) == 0 {
			typed = typed[1:]
		}
		ok, err := verify(records[u], typed)
		switch {
		case err != nil:
			log.Fatal(err)
		case ok:
			accepted++
		default:
			refused++
		}
	}
	sum := sha256.Sum256([]byte(strings.Join(records, "\n")))
	fmt.Printf("%d users, %d logins accepted, %d refused\n", users, accepted, refused)
	fmt.Printf("checksum %x\n", sum[:8])
}
