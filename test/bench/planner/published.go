//go:build unix

package main

import (
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// instance is a row of optima.csv.
type instance struct {
	name      string
	request   *restockv1.PlanRoundsRequest
	published float64
}

var triangles = map[string]*restockv1.TableLaw{
	"4..6": {Values: []float64{4, 5, 6}, Weights: []float64{1, 2, 1}},
	"1..9": {Values: []float64{1, 2, 3, 4, 5, 6, 7, 8, 9}, Weights: []float64{1, 2, 3, 4, 5, 4, 3, 2, 1}},
}

func readInstances(dir string) ([]instance, error) {
	table, err := os.ReadFile(filepath.Join(dir, "optima.csv"))
	if err != nil {
		return nil, err
	}
	rows, err := csv.NewReader(strings.NewReader(string(table))).ReadAll()
	if err != nil {
		return nil, err
	}
	var instances []instance
	for _, row := range rows[1:] {
		name, file, legs, demand := row[0], row[1], row[4], row[5]
		var capacity, published float64
		var vehicles uint32
		if _, err := fmt.Sscan(row[2]+" "+row[3]+" "+row[6], &capacity, &vehicles, &published); err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		text, err := os.ReadFile(filepath.Join(dir, file))
		if err != nil {
			return nil, err
		}
		route := routeOf(sections(string(text)), legs, demand, capacity)
		request := &restockv1.PlanRoundsRequest{Routes: []*restockv1.Route{route}, Vehicles: vehicles, MaxLoad: capacity}
		instances = append(instances, instance{name, request, published})
	}
	return instances, nil
}

// sections returns the numbers under each heading of a VRPLIB file.
func sections(text string) map[string][]float64 {
	numbers, heading := map[string][]float64{}, ""
	for word := range strings.FieldsSeq(text) {
		if number, err := strconv.ParseFloat(word, 64); err == nil {
			numbers[heading] = append(numbers[heading], number)
		} else {
			heading = word
		}
	}
	return numbers
}

func routeOf(file map[string][]float64, legs, demand string, capacity float64) *restockv1.Route {
	points, lowerRows, demands := file["NODE_COORD_SECTION"], file["EDGE_WEIGHT_SECTION"], file["DEMAND_SECTION"]
	leg := func(a, b int) float64 {
		if legs == "matrix" {
			return lowerRows[max(a, b)*(max(a, b)-1)/2+min(a, b)]
		}
		distance := math.Hypot(points[3*a+1]-points[3*b+1], points[3*a+2]-points[3*b+2])
		if legs == "rounded" {
			return math.Round(distance)
		}
		return distance
	}
	laws := make([]*restockv1.Law, len(demands)/2-1)
	for i := range laws {
		if laws[i] = poisson(demands[2*i+3]); triangles[demand] != nil {
			laws[i] = &restockv1.Law{Kind: &restockv1.Law_Table{Table: triangles[demand]}}
		}
	}
	return deliveries(capacity, laws, leg)
}

// poisson is not cut at the capacity.
func poisson(mean float64) *restockv1.Law {
	return &restockv1.Law{Kind: &restockv1.Law_Poisson{Poisson: &restockv1.PoissonLaw{Mean: &mean}}, Max: new(3*mean + 50)}
}

// deliveries returns a route with a customer for each law. The depot is place 0.
func deliveries(capacity float64, laws []*restockv1.Law, leg func(a, b int) float64) *restockv1.Route {
	route := &restockv1.Route{Id: "instance", Capacity: capacity, Legs: &restockv1.Legs{Places: []string{"depot"}}}
	for i, law := range laws {
		id := strconv.Itoa(i + 1)
		route.Customers, route.Legs.Places = append(route.Customers, &restockv1.Customer{Id: id, Delivery: law}), append(route.Legs.Places, id)
	}
	for a := range len(laws) + 1 {
		for b := range len(laws) + 1 {
			cost := 0.0
			if a != b {
				cost = leg(a, b)
			}
			route.Legs.Costs = append(route.Legs.Costs, cost)
		}
	}
	return route
}
