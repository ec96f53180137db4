//go:build !js

package main

import (
	"bytes"
	"os"
	"testing"
)

func TestTheGeneratedFileIsCurrent(t *testing.T) {
	t.Chdir("../../..")
	want, err := twin()
	if err != nil {
		t.Fatal(err)
	}
	if got, err := os.ReadFile(target); err != nil || !bytes.Equal(got, want) {
		t.Errorf("%s is stale: run go generate ./core", target)
	}
}
