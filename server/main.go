// Command server serves the built page on this machine alone. It accepts no data.
package main

import (
	"bytes"
	"compress/gzip"
	"flag"
	"fmt"
	"io/fs"
	"log"
	"net"
	"net/http"
	"os"
	"path"
	"strconv"
	"strings"
	"time"
)

func main() {
	port := flag.Int("port", 8080, "the port on 127.0.0.1, or 0 for any free one")
	folder := flag.String("dir", "dist", "the folder that make build wrote")
	flag.Parse()
	log.SetFlags(0)
	files := os.DirFS(*folder)
	if _, err := fs.Stat(files, "index.html"); err != nil {
		log.Fatalf("server: there is no index.html in %s: run make build first", *folder)
	}
	listener, err := net.Listen("tcp", net.JoinHostPort("127.0.0.1", strconv.Itoa(*port)))
	if err != nil {
		log.Fatalf("server: %v: choose another port, as in make serve PORT=8081", err)
	}
	fmt.Printf("RKD Lab is at http://%s/\n", listener.Addr())
	log.Fatal((&http.Server{Handler: handler(files), ReadHeaderTimeout: 10 * time.Second}).Serve(listener))
}

var contentTypes = map[string]string{
	".html": "text/html; charset=utf-8",
	".js":   "text/javascript; charset=utf-8",
	".ts":   "text/plain; charset=utf-8",
}

// handler serves the web files of a folder, gzipped for clients that accept it.
func handler(files fs.FS) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.Method != http.MethodGet && r.Method != http.MethodHead {
			w.Header().Set("Allow", "GET, HEAD")
			http.Error(w, "This server accepts no data: the page does its work in your browser.", http.StatusMethodNotAllowed)
			return
		}
		name := strings.TrimPrefix(r.URL.Path, "/")
		if name == "" {
			name = "index.html"
		}
		contentType, served := contentTypes[path.Ext(name)]
		content, err := fs.ReadFile(files, name)
		if !served || err != nil {
			http.NotFound(w, r)
			return
		}
		header := w.Header()
		header.Set("Content-Type", contentType)
		header.Set("X-Content-Type-Options", "nosniff")
		header.Set("Cache-Control", "no-cache")
		header.Set("Vary", "Accept-Encoding")
		if strings.Contains(r.Header.Get("Accept-Encoding"), "gzip") {
			header.Set("Content-Encoding", "gzip")
			content = compress(content)
		}
		header.Set("Content-Length", strconv.Itoa(len(content)))
		_, _ = w.Write(content) // a client that has gone needs no answer
	})
}

func compress(content []byte) []byte {
	var out bytes.Buffer
	writer := gzip.NewWriter(&out)
	_, _ = writer.Write(content) // a buffer does not fail
	_ = writer.Close()
	return out.Bytes()
}
