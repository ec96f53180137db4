// Command release builds rkd for every system into a folder, and lists the checksums of all that the folder holds.
package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"log"
	"os"
	"os/exec"
	"path/filepath"
)

func main() {
	log.SetFlags(0)
	if len(os.Args) != 3 {
		log.Fatal("usage: release NOTICES FOLDER")
	}
	notices, folder := os.Args[1], os.Args[2]
	for _, system := range []string{"linux", "darwin", "windows"} {
		for _, processor := range []string{"amd64", "arm64"} {
			if err := release(system, processor, notices, folder); err != nil {
				log.Fatalf("%s/%s: %v", system, processor, err)
			}
		}
	}
	if err := writeChecksums(folder); err != nil {
		log.Fatal(err)
	}
}

func release(system, processor, notices, folder string) (err error) {
	contents, err := os.MkdirTemp("", "rkd")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(contents)) }()
	build := exec.Command("go", "build", "-trimpath", "-ldflags=-s -w", "-o", contents, "./cmd/rkd")
	build.Env = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+system, "GOARCH="+processor)
	build.Stderr = os.Stderr
	if err := build.Run(); err != nil {
		return err
	}
	text, err := os.ReadFile(notices)
	if err != nil {
		return err
	}
	if err := os.WriteFile(filepath.Join(contents, "NOTICES.txt"), text, 0o644); err != nil {
		return err
	}
	archive := tarball
	extension := ".tar.gz"
	if system == "windows" {
		archive = zipped
		extension = ".zip"
	}
	packed, err := archive(os.DirFS(contents))
	if err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(folder, "rkd-"+system+"-"+processor+extension), packed, 0o644)
}

func tarball(files fs.FS) ([]byte, error) {
	var out bytes.Buffer
	compressed := gzip.NewWriter(&out)
	archive := tar.NewWriter(compressed)
	err := errors.Join(archive.AddFS(files), archive.Close(), compressed.Close())
	return out.Bytes(), err
}

func zipped(files fs.FS) ([]byte, error) {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	err := errors.Join(archive.AddFS(files), archive.Close())
	return out.Bytes(), err
}

// writeChecksums lists the hash of each of the folder's files in SHA256SUMS, as sha256sum does.
func writeChecksums(folder string) error {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return err
	}
	var sums bytes.Buffer
	for _, entry := range entries {
		data, err := os.ReadFile(filepath.Join(folder, entry.Name()))
		if err != nil {
			return err
		}
		fmt.Fprintf(&sums, "%x  %s\n", sha256.Sum256(data), entry.Name())
	}
	return os.WriteFile(filepath.Join(folder, "SHA256SUMS"), sums.Bytes(), 0o644)
}
