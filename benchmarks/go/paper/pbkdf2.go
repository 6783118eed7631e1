// Derives keys from passphrases with PBKDF2 over HMAC, taking SHA-1, SHA-256
// and SHA-512 in turn.
// Usage: pbkdf2 [KEYS]
package main

import (
	"crypto/hmac"
	"crypto/sha1"
	"crypto/sha256"
	"crypto/sha512"
	"encoding/binary"
	"fmt"
	"hash"
	"math/rand"
	"os"
	"strconv"
)

const (
	iterations = 4096
	keyLength  = 48
	saltLength = 16
)

type algorithm struct {
	name string
	new  func() hash.Hash
}

var algorithms = []algorithm{
	{"sha1", sha1.New},
	{"sha256", sha256.New},
	{"sha512", sha512.New},
}

func authenticate(mac hash.Hash, parts ...[]byte) []byte {
	mac.Reset()
	for _, part := range parts {
		mac.Write(part)
	}
	return mac.Sum(nil)
}

// block is the exclusive or of a chain of codes that starts from the salt and
// the block's number.
func block(mac hash.Hash, salt []byte, number uint32) []byte {
	suffix := make([]byte, 4)
	binary.BigEndian.PutUint32(suffix, number)
	link := authenticate(mac, salt, suffix)
	result := append([]byte(nil), link...)
	for i := 1; i < iterations; i++ {
		link = authenticate(mac, link)
		for j, b := range link {
			result[j] ^= b
		}
	}
	return result
}

func (a algorithm) derive(passphrase string, salt []byte) []byte {
	mac := hmac.New(a.new, []byte(passphrase))
	var key []byte
	for number := uint32(1); len(key) < keyLength; number++ {
		key = append(key, block(mac, salt, number)...)
	}
	return key[:keyLength]
}

func main() {
	keys := 72
	if len(os.Args) > 1 {
		n, err := strconv.Atoi(os.Args[1])
		if err != nil || n < 1 {
			fmt.Fprintln(os.Stderr, "the number of keys must be a positive integer")
			os.Exit(2)
		}
		keys = n
	}

	r := rand.New(rand.NewSource(1))
	sum := sha256.New()
	for i := 0; i < keys; i++ {
		a := algorithms[i%len(algorithms)]
		salt := make([]byte, saltLength)
		r.Read(salt)
		key := a.derive("passphrase "+strconv.Itoa(i), salt)
		if i < len(algorithms) {
			fmt.Printf("%s salt %x key %x\n", a.name, salt, key)
		}
		sum.Write(key)
	}
	fmt.Printf("%d keys, checksum %x\n", keys, sum.Sum(nil)[:8])
}
