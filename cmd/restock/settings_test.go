package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"golang.org/x/text/encoding/unicode"

	"github.com/restockd/restock/cmd/restock/internal/cli"
)

// runProbe runs a command that prints its flags, beside the real commands.
func runProbe(t *testing.T, config string, env map[string]string, args ...string) (status int, output string) {
	t.Helper()
	t.Chdir(t.TempDir())
	if err := os.WriteFile("c.yaml", []byte(config), 0o600); err != nil {
		t.Fatal(err)
	}
	t.Setenv("RESTOCK_CONFIG", "c.yaml")
	for name, value := range env {
		t.Setenv(name, value)
	}
	probe := &cobra.Command{Use: "probe"}
	route, file := probe.Flags().String("route", "", ""), probe.Flags().String("policy", "", "")
	wait, tags := probe.Flags().Duration("probe-wait", 0, ""), probe.Flags().StringSlice("tags", nil, "")
	probe.MarkFlagsMutuallyExclusive("route", "policy")
	probe.RunE = func(cmd *cobra.Command, _ []string) error {
		cmd.Printf("%s|%s|%v|%q", *route, *file, *wait, *tags)
		return nil
	}
	var out strings.Builder
	root := newRootCommand()
	root.AddCommand(probe)
	root.SetArgs(append([]string{"probe"}, args...))
	root.SetOut(&out)
	root.SetErr(&out)
	return cli.Execute(context.Background(), root), out.String()
}

func TestSettings(t *testing.T) {
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String("route: é\r\nprobe-wait: 1s\r\n")
	variable := map[string]string{"RESTOCK_ROUTE": "variable"}
	for name, test := range map[string]struct {
		config string
		env    map[string]string
		args   []string
		want   string
	}{
		"file":                {config: "route: file", want: "file||0s|[]"},
		"variable beats file": {config: "route: file", env: variable, want: "variable||0s|[]"},
		"flag beats variable": {config: "route: file", env: variable, args: []string{"--route=flag"}, want: "flag||0s|[]"},
		"flag beats a rival":  {env: variable, args: []string{"--policy=flag"}, want: "|flag|0s|[]"},
		"variable too":        {config: "policy: file", env: variable, want: "variable||0s|[]"},
		"empty variable":      {config: "route: file", env: map[string]string{"RESTOCK_ROUTE": ""}, want: "||0s|[]"},
		"a repeated flag":     {args: []string{"--route=a", "--route=b"}, want: "warning: --route takes one value and was given 2; only the last counts\nb||0s|[]"},
		"the same twice":      {args: []string{"--route=a", "--route=a", "--tags=x", "--tags=y"}, want: `a||0s|["x" "y"]`},
		"text as typed":       {config: "route: 007\ntags: [1e3, 'a,b']", want: `007||0s|["1e3" "a,b"]`},
		"list in a variable":  {env: map[string]string{"RESTOCK_TAGS": "a,b"}, want: `||0s|["a" "b"]`},
		"section":             {config: "probe:\n  wait: 2s", want: "||2s|[]"},
		"JSON, underscores":   {config: `{"probe_wait": "2s"}`, want: "||2s|[]"},
		"mark":                {config: "\uFEFFroute: é", want: "é||0s|[]"},
		"UTF-16 and CRLF":     {config: utf16, want: "é||1s|[]"},
		"another's key":       {config: "# shared\nserver: a:1\ntls: true", want: "||0s|[]"},
	} {
		t.Run(name, func(t *testing.T) {
			if status, got := runProbe(t, test.config, test.env, test.args...); status != 0 || got != test.want {
				t.Errorf("got %q and status %d, want %q", got, status, test.want)
			}
		})
	}
}

func TestBadSettings(t *testing.T) {
	for config, want := range map[string]string{
		"route: a\nsevrer: b": `c.yaml:2: unknown key "sevrer"; did you mean "server"?`,
		"sevrer: {}":          `c.yaml:1: unknown key "sevrer"`,
		"route: a\nroute: b":  "c.yaml:2: route: is already set on line 1",
		"route:":              "c.yaml:1: route: has no value",
		"route: [a]":          "c.yaml:1: route: takes one value, not a list",
		"probe-wait: 5":       `c.yaml:1: probe-wait: "5" is not valid: want a duration`,
		"route = a":           "c.yaml:1: want YAML or JSON settings",
	} {
		t.Run(config, func(t *testing.T) {
			if status, got := runProbe(t, config, nil); status != cli.ExitUsage || !strings.Contains(got, want) {
				t.Errorf("got %q and status %d, want %q", got, status, want)
			}
		})
	}
}

// Every flag of every command must be reachable from its variable and from the file.
func TestEveryFlagIsASetting(t *testing.T) {
	samples := map[string]string{"bool": "true", "duration": "7s"}
	config := filepath.Join(t.TempDir(), "c.yaml")
	for i, cmd := range cli.AllCommands(newRootCommand()) {
		for _, flag := range cli.SettableFlags(cmd.Flags()) {
			value := cmp.Or(samples[flag.Value.Type()], "7")
			if err := flag.Value.Set(value); err != nil { // a choice, whose refusal ends with one of its words
				value = err.Error()[strings.LastIndex(err.Error(), " ")+1:]
				if err := flag.Value.Set(value); err != nil {
					t.Fatalf("--%s: this test knows no value for a %s", flag.Name, flag.Value.Type())
				}
			}
			if err := os.WriteFile(config, fmt.Appendf(nil, "%s: %q", flag.Name, value), 0o600); err != nil {
				t.Fatal(err)
			}
			for variable, content := range map[string]string{cli.VariableName(flag.Name): value, "RESTOCK_CONFIG": config} {
				t.Setenv(variable, content)
				fresh := cli.AllCommands(newRootCommand())[i]
				err := cli.ApplySettings(fresh)
				if got := fresh.Flag(flag.Name); err != nil || !got.Changed || got.Value.String() != flag.Value.String() {
					t.Errorf("%s --%s through %s: got %s, %v; want %s", cmd.CommandPath(), flag.Name, variable, got.Value, err, flag.Value)
				}
				os.Unsetenv(variable)
			}
		}
	}
}

// settingIn runs a command up to where its work would begin, with one setting empty.
func settingIn(t *testing.T, source string, command int, flag string) (value string, err error) {
	t.Helper()
	cmd := cli.AllCommands(newRootCommand())[command]
	switch source {
	case "flag":
		err = cmd.ParseFlags([]string{"--" + flag + "="})
	case "variable":
		t.Setenv(cli.VariableName(flag), "")
		defer os.Unsetenv(cli.VariableName(flag))
	case "file":
		config := filepath.Join(t.TempDir(), "c.yaml")
		err = errors.Join(os.WriteFile(config, []byte(flag+`: ""`), 0o600), cmd.ParseFlags([]string{"--config", config}))
	}
	if err == nil {
		err = cli.ApplySettings(cmd)
	}
	return cmd.Flag(flag).Value.String(), err
}

func TestAnEmptySettingMeansTheSameFromEverySource(t *testing.T) {
	security := regexp.MustCompile(`^(auth|tls|token|ca|client)\b|^server-name$|^insecure$|^allow-plaintext$`)
	for i, cmd := range cli.AllCommands(newRootCommand()) {
		for _, flag := range cli.SettableFlags(cmd.Flags()) {
			want, refusal := settingIn(t, "flag", i, flag.Name)
			if refusal == nil && (security.MatchString(flag.Name) || cmd.Name() == "token" && flag.Name == "route") {
				t.Errorf("%s takes an empty --%s", cmd.CommandPath(), flag.Name)
			}
			for _, source := range []string{"variable", "file"} {
				if got, err := settingIn(t, source, i, flag.Name); (err == nil) != (refusal == nil) || got != want {
					t.Errorf("%s, %s empty: a %s gives %q, %v; the flag %q, %v", cmd.CommandPath(), flag.Name, source, got, err, want, refusal)
				}
			}
		}
	}
}

// A flag that says that it can be repeated must keep every value, and no other may drop one in silence.
func TestNoRepeatedFlagIsDroppedInSilence(t *testing.T) {
	for i, cmd := range cli.AllCommands(newRootCommand()) {
		for _, flag := range cli.SettableFlags(cmd.Flags()) {
			root := newRootCommand()
			fresh := cli.AllCommands(root)[i]
			fresh.Args, fresh.PreRunE, fresh.RunE = cobra.ArbitraryArgs, nil, func(*cobra.Command, []string) error { return nil }
			var out strings.Builder
			root.SetErr(&out)
			root.SetArgs(append(strings.Fields(cmd.CommandPath())[1:], "--"+flag.Name+"=1", "--"+flag.Name+"=0"))
			status := cli.Execute(t.Context(), root)
			value := fresh.Flag(flag.Name).Value.String()
			if status == 0 && !strings.Contains(out.String(), "only the last counts") && !strings.Contains(value, "1") {
				t.Errorf("%s --%s became %s", cmd.CommandPath(), flag.Name, value)
			}
		}
	}
}
