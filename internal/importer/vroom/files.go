package vroom

import (
	"encoding/json"
	"fmt"

	"github.com/restockd/restock/internal/importer/legs"
	"github.com/restockd/restock/internal/importer/source"
)

// The types below hold the keys of VROOM's files that an import reads or warns of.

type input struct {
	Vehicles  []vehicle
	Jobs      []task
	Shipments []struct{ Pickup, Delivery task }
	Matrices  map[string]matrices
	Matrix    [][]legs.Entry // before there were profiles
}

type matrices struct{ Durations, Distances, Costs [][]legs.Entry }

type vehicle struct {
	ID          json.Number
	Description string
	Profile     string
	Start, End  []float64
	StartIndex  *int `json:"start_index"`
	EndIndex    *int `json:"end_index"`
	Capacity    []float64
	SpeedFactor float64 `json:"speed_factor"`
	Costs       struct {
		Fixed       float64
		PerHour     *float64 `json:"per_hour"`
		PerTaskHour float64  `json:"per_task_hour"`
		PerKM       float64  `json:"per_km"`
	}
	TimeWindow    []any `json:"time_window"`
	Breaks        []any
	Skills        []any
	MaxTasks      *float64 `json:"max_tasks"`
	MaxTravelTime *float64 `json:"max_travel_time"`
	MaxDistance   *float64 `json:"max_distance"`
}

// task is a job, or one end of a shipment.
type task struct {
	ID               json.Number
	Description      string
	Location         []float64
	LocationIndex    *int `json:"location_index"`
	Delivery, Pickup []float64
	Amount           []float64 // a delivery, before there were pickups
	TimeWindows      []any     `json:"time_windows"`
	Setup, Service   float64
	SetupPerType     map[string]any `json:"setup_per_type"`
	ServicePerType   map[string]any `json:"service_per_type"`
	Skills           []any
	Priority         float64

	origin string
}

type solution struct {
	Code       int
	Error      string
	Routes     []route
	Unassigned []struct{ ID json.Number }
}

type route struct {
	Vehicle    json.Number
	Steps      []step
	Violations []struct{ Cause string }
}

type step struct {
	Type          string
	ID, Job       json.Number
	Location      []float64
	LocationIndex *int `json:"location_index"`
	// Both count from the start of the route, and only driving.
	Duration, Distance *float64
}

func decode(path string, into any) error {
	text, err := source.ReadText(path)
	if err != nil {
		return err
	}
	return source.DecodeJSON(path, text, into)
}

func readInput(path string) (*input, error) {
	var in struct {
		input
		Routes []any
	}
	switch err := decode(path, &in); {
	case err != nil:
		return nil, err
	case len(in.Vehicles) == 0 && in.Routes != nil:
		return nil, fmt.Errorf("%s: this is a solution; name the input first, and the solution after --solution", path)
	case len(in.Vehicles) == 0:
		return nil, fmt.Errorf("%s: not a VROOM input: it has no vehicles", path)
	}
	return &in.input, nil
}

func readSolution(path string) (*solution, error) {
	var s solution
	switch err := decode(path, &s); {
	case err != nil:
		return nil, err
	case s.Code != 0:
		return nil, fmt.Errorf("%s: VROOM failed with code %d: %s", path, s.Code, s.Error)
	case len(s.Routes) == 0:
		return nil, fmt.Errorf("%s: the solution has no routes", path)
	}
	return &s, nil
}
