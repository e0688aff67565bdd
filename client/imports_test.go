package client_test

import (
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/restockd/restock/test/testenv"
)

func goForAndroid(t *testing.T, args ...string) string {
	t.Helper()
	cmd := exec.Command(testenv.Tool(t, "go"), args...)
	cmd.Env = append(os.Environ(), "GOOS=android", "GOARCH=arm64", "CGO_ENABLED=0")
	cmd.Stderr = t.Output()
	output, err := cmd.Output()
	if err != nil {
		t.Fatalf("go %s: %v", strings.Join(args, " "), err)
	}
	return string(output)
}

// The lists name what is allowed, so that a new dependency of every app is a decision.
func TestAnAppCompilesNoDatabaseSolverOrCLI(t *testing.T) {
	t.Parallel()
	ours := []string{"client", "proto/restock/v1", "solver/policy", "internal/fault", "internal/textfile",
		"internal/suggest", "solver/internal/tables", "internal/daylog", "client/internal/cargo", "client/internal/outbox"}
	theirs := []string{"google.golang.org/", "golang.org/x/", "github.com/cenkalti/backoff/", "github.com/agnivade/levenshtein"}
	packages := strings.Fields(goForAndroid(t, "list", "-deps", "-f", "{{if not .Standard}}{{.ImportPath}}{{end}}", "."))
	for _, path := range packages {
		name, isOurs := strings.CutPrefix(path, "github.com/restockd/restock/")
		if isOurs && !slices.Contains(ours, name) ||
			!isOurs && !slices.ContainsFunc(theirs, func(prefix string) bool { return strings.HasPrefix(path, prefix) }) {
			t.Errorf("client depends on %s", path)
		}
	}
	if !slices.Contains(packages, "google.golang.org/grpc") {
		t.Errorf("gRPC is missing from %q", packages)
	}
}
