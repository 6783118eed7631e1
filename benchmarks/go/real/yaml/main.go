// Unmarshals generated deployment descriptions with yaml.v2, both into structs
// and into untyped values, edits them and marshals them again.
// Usage: yaml [DOCUMENTS]
package main

import (
	"fmt"
	"hash/crc32"
	"log"
	"math/rand"
	"os"
	"strconv"
	"strings"

	"gopkg.in/yaml.v2"
)

type deployment struct {
	Name     string    `yaml:"name"`
	Services []service `yaml:"services"`
}

type service struct {
	Name     string            `yaml:"name"`
	Image    string            `yaml:"image"`
	Replicas int               `yaml:"replicas"`
	Public   bool              `yaml:"public,omitempty"`
	Ports    []int             `yaml:"ports,flow"`
	Env      map[string]string `yaml:"env,omitempty"`
	Limits   limits            `yaml:"limits"`
	Script   string            `yaml:"script,omitempty"`
}

type limits struct {
	CPU    float64 `yaml:"cpu"`
	Memory string  `yaml:"memory"`
}

var roles = []string{"web", "queue", "cache", "mailer", "search", "reports"}

func generate(r *rand.Rand, id int) []byte {
	var b strings.Builder
	fmt.Fprintf(&b, "# Deployment %d\nname: site-%d\nservices:\n", id, id)
	for s, n := 0, 2+r.Intn(8); s < n; s++ {
		role := roles[r.Intn(len(roles))]
		fmt.Fprintf(&b, "  - name: %s-%d\n    image: \"%s:%d.%d\"\n", role, s, role, r.Intn(5), r.Intn(20))
		fmt.Fprintf(&b, "    replicas: %d\n    public: %t\n", 1+r.Intn(6), r.Intn(3) == 0)
		fmt.Fprintf(&b, "    ports: [%d, %d]\n    env:\n", 8000+r.Intn(100), 9000+r.Intn(100))
		for e := r.Intn(6); e >= 0; e-- {
			fmt.Fprintf(&b, "      OPTION_%c: value %d\n", 'A'+e, r.Intn(1000))
		}
		if s == 0 {
			fmt.Fprintf(&b, "    limits: &usual {cpu: %d.5, memory: %dM}\n", r.Intn(4), 64<<r.Intn(5))
		} else {
			b.WriteString("    limits: *usual\n")
		}
		if r.Intn(3) == 0 {
			fmt.Fprintf(&b, "    script: |\n      prepare %s\n      serve --threads %d\n", role, 1+r.Intn(8))
		}
	}
	return []byte(b.String())
}

// scaleUp doubles the replicas of the public services.
func scaleUp(src []byte) ([]byte, error) {
	var d deployment
	if err := yaml.UnmarshalStrict(src, &d); err != nil {
		return nil, err
	}
	for i := range d.Services {
		if s := &d.Services[i]; s.Public {
			s.Replicas *= 2
		}
	}
	return yaml.Marshal(&d)
}

// stamp adds a revision to a document of any shape.
func stamp(src []byte, revision int) ([]byte, error) {
	fields := map[string]interface{}{}
	if err := yaml.Unmarshal(src, &fields); err != nil {
		return nil, err
	}
	fields["revision"] = revision
	return yaml.Marshal(fields)
}

func main() {
	documents := 1800
	if len(os.Args) > 1 {
		n, err := strconv.Atoi(os.Args[1])
		if err != nil || n < 1 {
			fmt.Fprintln(os.Stderr, "the number of documents must be a positive integer")
			os.Exit(2)
		}
		documents = n
	}

	r := rand.New(rand.NewSource(1))
	var sum uint32
	read, written := 0, 0
	for id := 0; id < documents; id++ {
		src := generate(r, id)
		scaled, err := scaleUp(src)
		if err != nil {
			log.Fatal(err)
		}
		out, err := stamp(scaled, id)
		if err != nil {
			log.Fatal(err)
		}
		read += len(src)
		written += len(out)
		sum = crc32.Update(sum, crc32.IEEETable, out)
	}
	fmt.Printf("%d documents, %d bytes in, %d bytes out\n", documents, read, written)
	fmt.Printf("checksum %08x\n", sum)
}
