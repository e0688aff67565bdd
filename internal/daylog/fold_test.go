package daylog_test

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"

	"github.com/restockd/restock/internal/daylog"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

func parse[M proto.Message](t *testing.T, text string, into M) M {
	t.Helper()
	if err := protojson.Unmarshal([]byte(text), into); err != nil {
		t.Fatal(err)
	}
	return into
}

func TestVectorsInAnyOrder(t *testing.T) {
	data, err := os.ReadFile("testdata/vectors.json")
	if err != nil {
		t.Fatal(err)
	}
	var vectors []struct {
		Name        string
		Events, Day json.RawMessage
		Effective   []string
	}
	if err := json.Unmarshal(data, &vectors); err != nil {
		t.Fatal(err)
	}
	for _, vector := range vectors {
		t.Run(vector.Name, func(t *testing.T) {
			events := parse(t, `{"events":`+string(vector.Events)+`}`, &restockv1.GetDayResponse{}).Events
			want := parse(t, string(vector.Day), &restockv1.Day{})
			random := rand.New(rand.NewPCG(1, 2))
			for range 20 {
				var effective []string
				for _, event := range daylog.Effective(events) {
					effective = append(effective, fmt.Sprintf("%s/%d", event.Source, event.Sequence))
				}
				if !slices.Equal(effective, vector.Effective) {
					t.Fatalf("effective events are %v, want %v", effective, vector.Effective)
				}
				if got := daylog.Fold(events); !proto.Equal(got, want) {
					t.Fatalf("got %v\nwant %v", got, want)
				}
				random.Shuffle(len(events), func(i, j int) { events[i], events[j] = events[j], events[i] })
			}
		})
	}
}

func TestStampCountsAfterAllThatIsKnown(t *testing.T) {
	known := parse(t, `{"events": [
		{"source": "van", "sequence": 2, "time": "2026-01-05T08:00:00Z"},
		{"source": "desk", "sequence": 7, "time": "2030-01-05T08:00:00Z"}]}`, &restockv1.GetDayResponse{}).Events
	event := &restockv1.Event{}
	daylog.Stamp(event, "van", known)
	if ordered := daylog.Order(append(known, event)); event.Sequence != 3 || ordered[2] != event {
		t.Errorf("the order is %v", ordered)
	}
}
