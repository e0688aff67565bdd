package main

import (
	"regexp"
	"strings"
	"testing"

	"github.com/restockd/restock/cmd/restock/internal/cli"
)

func TestEveryCommandHasExamples(t *testing.T) {
	for _, cmd := range cli.AllCommands(newRootCommand()) {
		if cmd.Short == "" {
			t.Errorf("%s has no summary", cmd.CommandPath())
		}
		if !strings.Contains(cmd.Example, cmd.CommandPath()+" ") && !strings.HasSuffix(cmd.Example, cmd.CommandPath()) {
			t.Errorf("%s has no example of itself in its help", cmd.CommandPath())
		}
	}
}

func TestExamplesUseFlagsThatExist(t *testing.T) {
	invocation := regexp.MustCompile(`(?m)(?:^ *|[(|] ?)restock ([^|<>#)\n]*)`)
	root := newRootCommand()
	for _, cmd := range cli.AllCommands(root) {
		for _, example := range invocation.FindAllStringSubmatch(strings.ReplaceAll(cmd.Example, "\\\n", ""), -1) {
			named, args, _ := root.Find(strings.Fields(example[1]))
			if named.RunE == nil {
				t.Errorf("%s: no such command", example[0])
			}
			for _, arg := range args {
				if name, isFlag := strings.CutPrefix(strings.Split(arg, "=")[0], "--"); isFlag && named.Flag(name) == nil {
					t.Errorf("%s: no flag %s", example[0], arg)
				}
			}
		}
	}
}
