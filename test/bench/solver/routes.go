//go:build linux

package main

import (
	"path/filepath"

	"google.golang.org/protobuf/proto"

	"github.com/restockd/restock/internal/routefile"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

func readCase(name string) (*restockv1.Route, error) {
	return routefile.Read(filepath.Join(casesDir, name+".json"))
}

// repeat drives a route's customers several times over.
func repeat(route *restockv1.Route, times int) *restockv1.Route {
	long := proto.CloneOf(route)
	for range times - 1 {
		long.Customers[len(long.Customers)-1].ToNext = route.Customers[0].ToNext
		long.Customers = append(long.Customers, proto.CloneOf(route).Customers...)
	}
	return long
}

// poissonRoute has 31 customers with means from 2 to 26, no two alike.
func poissonRoute() *restockv1.Route {
	route := &restockv1.Route{Id: "poisson", Capacity: 100}
	for i := range 31 {
		law := &restockv1.PoissonLaw{Mean: new(2 + 0.8*float64(i*12%31))}
		route.Customers = append(route.Customers, &restockv1.Customer{
			ToDepot:  new(float64(40 + i*7%23)),
			ToNext:   new(float64(23 + i*5%11)),
			Delivery: &restockv1.Law{Kind: &restockv1.Law_Poisson{Poisson: law}},
		})
	}
	route.Customers[30].ToNext = nil
	return route
}
