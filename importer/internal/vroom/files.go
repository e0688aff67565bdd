package vroom

import (
	"fmt"

	"github.com/restockd/restock/importer/internal/legs"
	"github.com/restockd/restock/importer/internal/source"
)

// The types below hold the keys of VROOM's files that an import reads or warns of.

type input struct {
	Vehicles  []vehicle
	Jobs      []task
	Shipments []shipment
	Matrices  map[string]matrices
	Matrix    [][]legs.Entry // before there were profiles
	Routes    []struct{}     // only if the file is a solution
}

type shipment struct {
	Amount           numbers
	Pickup, Delivery task
}

type matrices struct{ Durations, Distances, Costs [][]legs.Entry }

type vehicle struct {
	ID          id
	Description string
	Profile     string
	Start, End  numbers
	StartIndex  *float64 `json:"start_index"`
	EndIndex    *float64 `json:"end_index"`
	Capacity    numbers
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
	ID               id
	Description      string
	Location         numbers
	LocationIndex    *float64 `json:"location_index"`
	Delivery, Pickup numbers
	Amount           numbers // a delivery, before there were pickups
	TimeWindows      []any   `json:"time_windows"`
	Setup, Service   float64
	SetupPerType     map[string]any `json:"setup_per_type"`
	ServicePerType   map[string]any `json:"service_per_type"`
	Skills           []any
	Priority         float64

	origin   string
	shipment *shipment // of which it is one end
}

type solution struct {
	Code       float64
	Error      string
	Routes     []route
	Unassigned []struct{ ID id }
}

type route struct {
	Vehicle    id
	Steps      []step
	Violations []struct{ Cause string }
}

type step struct {
	Type          string
	ID, Job       id
	Location      numbers
	LocationIndex *float64 `json:"location_index"`
	// Both count from the start of the route, and only driving.
	Duration, Distance *float64
}

func decode(file *source.File, into any) error {
	text, err := file.Text()
	if err != nil {
		return err
	}
	return source.DecodeJSON(file.Path, text, into)
}

func readInput(file *source.File) (*input, error) {
	var in input
	switch err := decode(file, &in); {
	case err != nil:
		return nil, err
	case len(in.Vehicles) == 0 && in.Routes != nil:
		return nil, fmt.Errorf("%s: this is a solution; name the input first, and the solution after --solution", file.Path)
	case len(in.Vehicles) == 0:
		return nil, fmt.Errorf("%s: not a VROOM input: it has no vehicles", file.Path)
	}
	return &in, nil
}

func readSolution(file *source.File) (*solution, error) {
	var s solution
	switch err := decode(file, &s); {
	case err != nil:
		return nil, err
	case s.Code != 0:
		return nil, fmt.Errorf("%s: VROOM failed with code %v: %s", file.Path, s.Code, s.Error)
	case len(s.Routes) == 0:
		return nil, fmt.Errorf("%s: the solution has no routes", file.Path)
	}
	return &s, nil
}
