package tga_test

import (
	"flag"
	"log"
	"testing"
)

// TestMain seeds the property tests, so that every run tries the same cases. Pass -rapid.seed=0 for new ones.
func TestMain(m *testing.M) {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		log.Fatal(err)
	}
	m.Run()
}
