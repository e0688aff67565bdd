package legs

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/restockd/restock/importer/internal/report"
	"github.com/restockd/restock/importer/internal/source"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// Entry is a number in a JSON list. A null is NaN, where a float64 would be 0, and
// anything else that is no number is infinite, so that its reader can say where it is.
type Entry float64

// UnmarshalJSON implements json.Unmarshaler.
func (e *Entry) UnmarshalJSON(text []byte) error {
	x, err := strconv.ParseFloat(string(text), 64)
	if string(text) == "null" {
		x = math.NaN()
	} else if err != nil {
		x = math.Inf(1)
	}
	*e = Entry(x)
	return nil
}

type osrmTable struct {
	Code, Message         string
	Durations, Distances  [][]Entry
	Sources, Destinations []*osrmWaypoint
	Estimated             [][]int `json:"fallback_speed_cells"`
}

type osrmWaypoint struct {
	Location []Entry
	Distance float64
}

func readOSRM(file *source.File, opts Options, out *report.Report) (*Matrix, error) {
	text, err := file.Text()
	if err != nil {
		return nil, err
	}
	var response osrmTable
	if err := source.DecodeJSON(file.Path, text, &response); err != nil {
		return nil, err
	}
	metric, rows, err := response.choose(opts.Metric)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", file.Path, err)
	}
	m, err := FromJSON(file.Path, string(metric)+"s", rows, out)
	if err != nil {
		return nil, err
	}
	m.Unit, m.kind = metric.Unit(), fmt.Sprintf("OSRM %ss in %s", metric, metric.Unit())
	if m.from.waypoints, err = waypoints(response.Sources, m.from.size); err != nil {
		return nil, fmt.Errorf("%s: sources: %w", file.Path, err)
	}
	if m.to.waypoints, err = waypoints(response.Destinations, m.to.size); err != nil {
		return nil, fmt.Errorf("%s: destinations: %w", file.Path, err)
	}
	if n := len(response.Estimated); n > 0 {
		out.Warnf("%s: OSRM found no road for %s, and estimated as the crow flies (fallback_speed_cells)", file.Path, report.Count(n, "leg"))
	}
	return m, nil
}

func (t osrmTable) choose(metric Metric) (Metric, [][]Entry, error) {
	durations, distances := len(t.Durations) > 0, len(t.Distances) > 0
	switch {
	case t.Code != "" && !strings.EqualFold(t.Code, "Ok"):
		return "", nil, fmt.Errorf("the response is an error from OSRM: %s: %s", t.Code, t.Message)
	case !durations && !distances:
		return "", nil, fmt.Errorf("not an OSRM table response: it has neither %q nor %q", "durations", "distances")
	case metric == "" && durations && distances:
		return "", nil, fmt.Errorf("the response has both durations and distances; say which to save with --metric %s or --metric %s", Duration, Distance)
	case metric != Distance && durations:
		return Duration, t.Durations, nil
	case metric != Duration && distances:
		return Distance, t.Distances, nil
	}
	return "", nil, fmt.Errorf("the response has no %ss; ask OSRM for annotations=%[1]s", metric)
}

func waypoints(listed []*osrmWaypoint, size int) ([]waypoint, error) {
	if len(listed) == 0 {
		return nil, nil // skip_waypoints
	}
	if len(listed) != size {
		return nil, fmt.Errorf("there are %d, but the matrix has %d", len(listed), size)
	}
	all := make([]waypoint, size)
	for i, w := range listed {
		if w == nil || len(w.Location) < 2 || !(math.Abs(float64(w.Location[0]+w.Location[1])) <= 270) {
			return nil, fmt.Errorf("entry %d has no location", i)
		}
		all[i] = waypoint{&restockv1.Location{Lon: float64(w.Location[0]), Lat: float64(w.Location[1])}, w.Distance / 1000}
	}
	return all, nil
}

// FromJSON makes a matrix of the rows under a key of a JSON file.
func FromJSON(path, key string, rows [][]Entry, out *report.Report) (*Matrix, error) {
	if len(rows) == 0 {
		return nil, fmt.Errorf("%s: %s is empty", path, key)
	}
	for i, row := range rows {
		if len(row) != len(rows[0]) {
			return nil, fmt.Errorf("%s: %s[%d] has %d entries, but %[2]s[0] has %[5]d", path, key, i, len(row), len(rows[0]))
		}
		if j := slices.Index(row, Entry(math.Inf(1))); j >= 0 {
			return nil, fmt.Errorf("%s: %s[%d][%d] is not a number", path, key, i, j)
		}
	}
	return &Matrix{
		name: path, kind: key, report: out,
		from: axis{size: len(rows)}, to: axis{size: len(rows[0])},
		value: func(i, j int) float64 { return float64(rows[i][j]) },
		where: func(i, j int) string { return fmt.Sprintf("%s: %s[%d][%d]", path, key, i, j) },
	}, nil
}
