package main

import (
	"strings"
	"testing"
)

func TestEveryCommandHasExamples(t *testing.T) {
	for _, cmd := range allCommands(newRootCommand()) {
		if cmd.Short == "" {
			t.Errorf("%s has no summary", cmd.CommandPath())
		}
		if !strings.Contains(cmd.Example, cmd.CommandPath()+" ") && !strings.HasSuffix(cmd.Example, cmd.CommandPath()) {
			t.Errorf("%s has no example of itself in its help", cmd.CommandPath())
		}
	}
}
