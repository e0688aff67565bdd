package routefile

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding/unicode"
	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/testing/protocmp"

	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestFirstFormatOpensHoweverItIsSaved(t *testing.T) {
	want := new(restockv1.Route)
	if err := protojson.Unmarshal(must(os.ReadFile("testdata/format-1.json")), want); err != nil {
		t.Fatal(err)
	}
	for _, path := range []string{"testdata/format-1.yaml", "testdata/format-1.json"} {
		text := string(must(os.ReadFile(path)))
		crlf := strings.ReplaceAll(text, "\n", "\r\n")
		for form, saved := range map[string]string{
			"plain":    text,
			"mark":     "\uFEFF" + text,
			"CRLF":     crlf,
			"UTF-16LE": must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(crlf)),
			"UTF-16BE": must(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewEncoder().String(text)),
		} {
			got, err := Parse(path, []byte(saved))
			if diff := cmp.Diff(want, got, protocmp.Transform()); err != nil || diff != "" {
				t.Errorf("%s, %s: %v\n%s", path, form, err, diff)
			}
		}
	}
}

func TestTextStaysAsTyped(t *testing.T) {
	for _, text := range []string{"007", "1e3", "1.50", "0x1F", "no", "true", "Null", "NULL", ".nan", "2026-01-02", "12:30", "1_000"} {
		route := must(Parse("", []byte("id: "+text+"\nname: "+text)))
		if route.Id != text || route.Name != text {
			t.Errorf("%s was read as %q and %q", text, route.Id, route.Name)
		}
	}
	if id := must(Parse("", []byte(`{"id": 12345678901234567890.10}`))).Id; id != "12345678901234567890.10" {
		t.Errorf("a JSON number was read as %q", id)
	}
	if capacity := must(Parse("", []byte("capacity: 010"))).Capacity; capacity != 10 {
		t.Errorf("010 was read as %v", capacity)
	}
}

func TestIDDefaultsToTheFileName(t *testing.T) {
	for name, want := range map[string]string{"routes/north.v2.yaml": "north.v2", "south": "south", "": ""} {
		if got := must(Parse(name, []byte("---\ncapacity: 1\n---\n"))).Id; got != want {
			t.Errorf("%q gave the id %q, want %q", name, got, want)
		}
	}
}

func TestLocate(t *testing.T) {
	file := must(Load("testdata/format-1.yaml"))
	for field, where := range map[string]string{
		"capacity":                            ":7: ",
		"route.capacity":                      ":7: ",
		"customers[0].pickup.table.values[1]": ":26: ",
		"customers[1].id":                     ":30: ",
		"customers[1].to_depot":               ":18: ", // merged in
		"customers[6].to_next":                ":36: ", // missing
		"customers[99]":                       ":13: ",
		"nonsense":                            ": ",
	} {
		err := file.Locate(fault.InvalidRoute.Fieldf(field, "is wrong"))
		if want := "testdata/format-1.yaml" + where + field + ": is wrong"; err.Error() != want || !fault.InvalidRoute.Is(err) {
			t.Errorf("got %q, want %q", err, want)
		}
	}
	if err := file.Locate(nil); err != nil {
		t.Errorf("no error became %v", err)
	}
}

func TestList(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, path := range []string{"a/2.YML", "a/1.json", "a/._1.json", "a/notes.txt", "a/old.yaml/3.yaml", "b/notes.txt"} {
		if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
			t.Fatal(err)
		}
		must(os.Create(path)).Close()
	}
	got := must(List("a", "./a/1.json", "missing.yaml"))
	if want := []string{filepath.Join("a", "1.json"), filepath.Join("a", "2.YML"), "missing.yaml"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	if _, err := List("b"); err == nil {
		t.Error("a folder without routes was accepted")
	}
}
