package forecast_test

import (
	"testing"

	"github.com/restockd/restock/internal/routefile"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

func parse(t testing.TB, yaml string) *restockv1.Route {
	t.Helper()
	route, err := routefile.Parse("", []byte(yaml))
	if err != nil {
		t.Fatal(err)
	}
	return route
}

func equal[T comparable](t testing.TB, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("got %v, want %v", got, want)
	}
}
