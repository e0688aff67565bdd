package uploads

import (
	"testing"

	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

func TestOneFleetCannotTakeEveryCall(t *testing.T) {
	s := New(Options{})
	for i, call := range []struct {
		fleet    string
		admitted bool
	}{{"a", true}, {"a", true}, {"a", false}, {"b", true}, {"c", true}, {"d", false}} {
		if s.enter(call.fleet) != call.admitted {
			t.Fatalf("call %d: want admitted = %v", i, call.admitted)
		}
	}
	if s.leave("a"); !s.enter("d") {
		t.Error("a call that ended still counts")
	}
}

func TestTheSizeLimitIsOnAllFilesTogether(t *testing.T) {
	half := &restockv1.ImportFile{Name: "half", Content: make([]byte, maxBytes/2)}
	if err := checkFiles([]*restockv1.ImportFile{half, nil, half}); err != nil {
		t.Error(err)
	}
	if err := checkFiles([]*restockv1.ImportFile{half, half, {Name: "more", Content: []byte{1}}}); !fault.BodyTooLarge.Is(err) {
		t.Error(err)
	}
}
