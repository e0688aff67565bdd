package client_test

import (
	"bufio"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/restockd/restock/examples"
	"github.com/restockd/restock/test/testenv"
)

var (
	fencedBlock = regexp.MustCompile("(?ms)^```(\\w+)\n(.*?)^```")
	namedFile   = regexp.MustCompile(`^# (\S+\.yaml)\n`)
	// A command runs on after a backslash, and through a here-document.
	shellCommand = regexp.MustCompile(`(?s)^((?:[^\n]*\\\n)*(?:[^\n]*<<END\n.*?\nEND|[^\n]*))\n(.*)`)
	listening    = regexp.MustCompile(`msg=listening grpc=(\S+) http=(\S+)`)
)

// TestDocs runs each "$" line of the pages against the built binary. The lines that
// follow it must be in its output, in order, white space aside; "..." is any text.
func TestDocs(t *testing.T) {
	tools := []string{testenv.Binary(t), testenv.Tool(t, "grpcurl"), testenv.Tool(t, "curl"), testenv.Tool(t, "sh")}
	path := os.Getenv("PATH")
	for _, tool := range slices.Backward(tools) {
		path = filepath.Dir(tool) + string(filepath.ListSeparator) + path
	}
	for page, flags := range map[string][]string{"route-file": nil, "app-developer": {"--routes", "examples"}, "fleet-backend": nil} {
		t.Run(page, func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			must(0, os.CopyFS(filepath.Join(dir, "examples"), examples.FS))
			grpc, http := serveBinary(t, dir, flags)
			text := string(must(os.ReadFile("../docs/" + page + ".md")))
			text = strings.NewReplacer("127.0.0.1:7070", grpc, "127.0.0.1:7071", http, "\r", "").Replace(text)

			ran := 0
			for _, block := range fencedBlock.FindAllStringSubmatch(text, -1) {
				if name := namedFile.FindStringSubmatch(block[2]); name != nil {
					must(0, os.WriteFile(filepath.Join(dir, name[1]), []byte(block[2]), 0o600))
				}
				for _, example := range strings.Split("\n"+block[2], "\n$ ")[1:] {
					parts := shellCommand.FindStringSubmatch(example + "\n")
					shell := exec.CommandContext(t.Context(), "sh", "-c", parts[1])
					shell.Dir, shell.Env = dir, []string{"PATH=" + path, "HOME=" + dir, "RESTOCK_SERVER=" + grpc}
					if output, err := shell.CombinedOutput(); err != nil || !shows(string(output), parts[2]) {
						t.Errorf("$ %s\ngave %v and\n%s\nbut the page shows\n%s", parts[1], err, output, parts[2])
					}
					ran++
				}
			}
			if want := strings.Count(text, "\n$ "); ran != want || ran == 0 {
				t.Errorf("ran %d of %d commands", ran, want)
			}
		})
	}
}

func shows(output, excerpt string) bool {
	squeeze := func(text string) string { return strings.Join(strings.Fields(text), "") }
	rest := squeeze(output)
	for piece := range strings.Lines(strings.ReplaceAll(excerpt, "...", "\n")) {
		var found bool
		if _, rest, found = strings.Cut(rest, squeeze(piece)); !found {
			return false
		}
	}
	return true
}

func serveBinary(t *testing.T, dir string, flags []string) (grpc, http string) {
	args := append([]string{"serve", "--listen=127.0.0.1:0", "--http-listen=127.0.0.1:0", "--store=restock.db"}, flags...)
	server := exec.CommandContext(t.Context(), testenv.Binary(t), args...)
	server.Dir, server.Env = dir, []string{"HOME=" + dir}
	log := must(server.StderrPipe())
	must(0, server.Start())
	t.Cleanup(func() { _ = server.Wait() }) // the test's context has killed it
	for lines := bufio.NewScanner(log); lines.Scan(); t.Log(lines.Text()) {
		if addresses := listening.FindStringSubmatch(lines.Text()); addresses != nil {
			go func() { _, _ = io.Copy(io.Discard, log) }()
			return addresses[1], addresses[2]
		}
	}
	t.Fatal("the server ended before it listened")
	return "", ""
}
