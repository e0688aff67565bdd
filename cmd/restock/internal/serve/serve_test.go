package serve

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/restockd/restock/cmd/restock/internal/cli"
	"github.com/restockd/restock/server"
)

// serveSettings runs the real command line up to the point where serve would start.
func serveSettings(t *testing.T, args ...string) serveOptions {
	t.Helper()
	root := cli.NewRoot(NewServeCommand())
	serve, _, _ := root.Find([]string{"serve"})
	serve.ResetFlags()
	var options serveOptions
	options.register(serve.Flags())
	serve.RunE = func(*cobra.Command, []string) error { return nil }
	root.SetArgs(append([]string{"serve"}, args...))
	if err := root.Execute(); err != nil {
		t.Fatal(err)
	}
	return options
}

func TestEveryServeSettingFromFlagVariableAndFile(t *testing.T) {
	samples := map[string]string{"bool": "true", "int": "7", "duration": "7h", "size": "7MiB", "string": "x", "stringArray": "x", "stringSlice": "x"}
	defaults, everything := serveSettings(t), []string(nil)
	NewServeCommand().Flags().VisitAll(func(flag *pflag.Flag) {
		value := samples[flag.Value.Type()]
		argument := fmt.Sprintf("--%s=%s", flag.Name, value)
		everything = append(everything, argument)
		t.Run(flag.Name, func(t *testing.T) {
			want := serveSettings(t, argument)
			if reflect.DeepEqual(want, defaults) {
				t.Fatal("the flag changes nothing")
			}
			file := filepath.Join(t.TempDir(), "restock.yaml")
			if err := os.WriteFile(file, []byte(flag.Name+": "+value), 0o600); err != nil {
				t.Fatal(err)
			}
			fromFile := serveSettings(t, "--config", file)
			t.Setenv(cli.VariableName(flag.Name), value)
			for source, got := range map[string]serveOptions{"file": fromFile, "variable": serveSettings(t)} {
				if diff := cmp.Diff(want, got, cmp.AllowUnexported(want)); diff != "" {
					t.Errorf("from a %s: %s", source, diff)
				}
			}
		})
	})

	all, none := reflect.ValueOf(serveSettings(t, everything...).config), reflect.ValueOf(server.DefaultConfig())
	for field, value := range all.Fields() {
		if reflect.DeepEqual(value.Interface(), none.FieldByName(field.Name).Interface()) {
			t.Errorf("no flag sets Config.%s", field.Name)
		}
	}
}

func TestTheManualListsEveryServeSetting(t *testing.T) {
	manual, err := os.ReadFile("../../../../docs/operating.md")
	if err != nil {
		t.Fatal(err)
	}
	_, section, _ := strings.Cut(string(manual), "\n## Configuration")
	section, _, _ = strings.Cut(section, "\n## ")
	documented := make(map[string]string)
	for line := range strings.Lines(section) {
		if cells := strings.Split(line, "|"); strings.HasPrefix(line, "| `") {
			documented[strings.Trim(cells[1], " `")] = strings.Trim(cells[2], " `")
		}
	}
	defaults := make(map[string]string)
	NewServeCommand().Flags().VisitAll(func(flag *pflag.Flag) { defaults[flag.Name] = strings.Trim(flag.DefValue, "[]") })
	if diff := cmp.Diff(defaults, documented); diff != "" {
		t.Errorf("settings and their defaults (-flags +manual):\n%s", diff)
	}
}
