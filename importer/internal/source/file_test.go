package source_test

import (
	"fmt"
	"io"
	"os"
	"runtime"
	"testing"

	"github.com/restockd/restock/importer/internal/importtest"
	"github.com/restockd/restock/importer/internal/source"
)

func pipe(t *testing.T, content string) string {
	if runtime.GOOS == "windows" {
		t.Skip("a pipe has no path here")
	}
	r, w, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { r.Close() })
	go func() { _, _ = io.WriteString(w, content); w.Close() }()
	return fmt.Sprint("/dev/fd/", r.Fd())
}

func TestAPipeCanBeReadTwice(t *testing.T) {
	file, err := source.Open(source.Input{Path: pipe(t, "a\r\nb\r")}, 100)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	for range 2 {
		text, _ := file.Text()
		importtest.Equal(t, string(text), "a\nb\n")
	}
}

func TestTheLimitHoldsForFilesAndPipes(t *testing.T) {
	for _, in := range []source.Input{{Path: "file.go"}, {Path: pipe(t, "12345")}, {Path: "upload", Content: []byte("12345")}} {
		_, err := source.Open(in, 4)
		importtest.Refused(t, err, in.Path, "larger than the limit of 4 B")
	}
}

func TestJSONErrorsSayWhere(t *testing.T) {
	var into struct{ Jobs []struct{ Service float64 } }
	importtest.Refused(t, source.DecodeJSON("in.json", []byte("{\n  \"jobs\": [,]\n}"), &into), "in.json: line 2, column 12: not JSON")
	importtest.Refused(t, source.DecodeJSON("in.json", []byte("{\"jobs\": [\n{\"service\": \"x\"}]}"), &into), "line 2", "jobs.service must be a number")
}
