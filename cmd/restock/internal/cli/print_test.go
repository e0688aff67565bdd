package cli

import (
	"strings"
	"testing"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

func TestJSONIsOneSafeLine(t *testing.T) {
	var out strings.Builder
	err := PrintJSON(&out, &restockv1.EventRef{Source: "<é>\n\x1b\u009b\u202e"})
	if want := `{"source":"<é>\n\u001b\u009b\u202e","sequence":0}` + "\n"; err != nil || out.String() != want {
		t.Errorf("got %s, %v; want %s", &out, err, want)
	}
}
