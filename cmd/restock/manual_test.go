package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/spf13/pflag"

	"github.com/restockd/restock/cmd/restock/internal/imports"
)

func readPage(t *testing.T, path string) string {
	manual, err := os.ReadFile("../../" + path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(manual), "\r\n", "\n")
}

// TestTheImportManualRuns runs each "$ " line of the page, and looks for each line below
// it in what the command prints. There, "..." stands for anything.
func TestTheImportManualRuns(t *testing.T) {
	var script strings.Builder
	for _, block := range regexp.MustCompile("(?s)```console\n(.*?)```").FindAllStringSubmatch(readPage(t, "docs/importing.md"), -1) {
		for line := range strings.SplitSeq(block[1], "\n") {
			switch command, isCommand := strings.CutPrefix(line, "$ "); {
			case command == "restock serve &":
				script.WriteString("serve\n")
			case isCommand:
				script.WriteString("exec " + command + "\n")
			case line != "":
				script.WriteString("printed '" + strings.ReplaceAll(line, "'", "''") + "'\n")
			}
		}
	}
	if !strings.Contains(script.String(), "exec restock next") {
		t.Fatal("the page does not get as far as a driver's answer")
	}
	runWithExamples(t, script.String())
}

func TestTheReadmeRuns(t *testing.T) {
	var script strings.Builder
	for _, line := range regexp.MustCompile(`(?m)^restock [^#\n]*`).FindAllString(readPage(t, "README.md"), -1) {
		switch strings.Fields(line)[1] {
		case "serve":
			script.WriteString("serve\n")
		case "drive":
			script.WriteString("stdin typed\nexec " + line + "\n")
		default:
			script.WriteString("exec " + line + "\n")
		}
	}
	runWithExamples(t, script.String()+"stdout 'Harbour Hotel'\n-- typed --\ndepot\nS01 200 100\n")
}

func runWithExamples(t *testing.T, script string) {
	file := filepath.Join(t.TempDir(), "manual.txtar")
	if err := os.WriteFile(file, []byte(script), 0o600); err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, testscript.Params{
		Files: []string{file},
		Setup: func(env *testscript.Env) error {
			env.Setenv("HOME", filepath.Join(env.WorkDir, ".home"))
			env.Setenv("GORACE", "atexit_sleep_ms=0")
			return os.CopyFS(filepath.Join(env.WorkDir, "examples", "import"), os.DirFS("../../examples/import"))
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"serve": scriptServe, "printed": scriptPrinted},
	})
}

func scriptPrinted(ts *testscript.TestScript, _ bool, args []string) {
	line := regexp.MustCompile("(?m)^" + strings.ReplaceAll(regexp.QuoteMeta(args[0]), `\.\.\.`, ".*") + "$")
	if !line.MatchString(strings.ReplaceAll(ts.ReadFile("stderr")+ts.ReadFile("stdout"), `\`, "/")) {
		ts.Fatalf("the manual shows a line that was not printed")
	}
}

func TestTheImportManualNamesEveryFlag(t *testing.T) {
	manual := readPage(t, "docs/importing.md")
	for _, cmd := range imports.NewCommand().Commands() {
		cmd.Flags().VisitAll(func(flag *pflag.Flag) {
			if flag.Shorthand == "" && !regexp.MustCompile("--"+flag.Name+"[ `]").MatchString(manual) {
				t.Errorf("%s --%s is not in the manual", cmd.Name(), flag.Name)
			}
		})
	}
}
