package main

import (
	"compress/gzip"
	"io"
	"net/http"
	"net/http/httptest"
	"testing"
	"testing/fstest"
)

func request(t *testing.T, method, path, encoding string) *httptest.ResponseRecorder {
	r := httptest.NewRequestWithContext(t.Context(), method, path, nil)
	w := httptest.NewRecorder()
	r.Header.Set("Accept-Encoding", encoding)
	handler(fstest.MapFS{"index.html": {Data: []byte("page")}, "rkd": {Data: []byte("binary")}}).ServeHTTP(w, r)
	return w
}

func TestServesThePageCompressed(t *testing.T) {
	reader, err := gzip.NewReader(request(t, http.MethodGet, "/", "gzip, br").Body)
	if err != nil {
		t.Fatal(err)
	}
	body, _ := io.ReadAll(reader)
	if string(body) != "page" || request(t, http.MethodGet, "/index.html", "").Body.String() != "page" {
		t.Errorf("got %q", body)
	}
}

func TestAcceptsNoDataAndServesNothingElse(t *testing.T) {
	for _, c := range []struct {
		method, path string
		status       int
	}{{"POST", "/", 405}, {"PUT", "/index.html", 405}, {"GET", "/rkd", 404}, {"GET", "/../index.html", 404}} {
		got := request(t, c.method, c.path, "").Code
		if got != c.status {
			t.Errorf("%s %s: %d", c.method, c.path, got)
		}
	}
}
