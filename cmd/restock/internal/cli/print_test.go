package cli

import (
	"strings"
	"testing"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

func TestJSONIsOneSafeLine(t *testing.T) {
	var out strings.Builder
	err := PrintJSON(&out, &restockv1.Site{Name: "<é>\n\x1b\u009b\u202e"})
	if want := `{"id":"","name":"<é>\n\u001b\u009b\u202e"}` + "\n"; err != nil || out.String() != want {
		t.Errorf("got %s, %v; want %s", &out, err, want)
	}
}
