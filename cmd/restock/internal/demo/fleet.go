package demo

import (
	"fmt"
	"math"
	"math/rand/v2"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// round describes one route of the invented fleet.
type round struct {
	id, name, unit string
	capacity       float64
	stops          int
	// bearing is where it lies from the depot, in degrees, and reach how far it goes, in km.
	bearing, reach float64
	// delivery and pickup are a middling customer's usual amounts.
	delivery, pickup float64
	// weighed amounts vary freely, and others are counted.
	weighed bool
	// products each have a compartment of the given capacity.
	products []string
	tip      bool
	trades   []string
}

var (
	catering = []string{"Café", "Inn", "Bakery", "Grill", "Caravan Park", "Garden Centre"}

	fleet = []round{
		{id: "gas-north", name: "Gas bottles, north", unit: "bottles", capacity: 40, stops: 14, bearing: 0, reach: 11, delivery: 5, pickup: 4.5, trades: catering},
		{id: "gas-south", name: "Gas bottles, south", unit: "bottles", capacity: 40, stops: 18, bearing: 180, reach: 13, delivery: 5, pickup: 4.5, trades: catering},
		{id: "linen", name: "Hotel linen", unit: "cages", capacity: 20, stops: 16, bearing: 60, reach: 8, delivery: 2.8, pickup: 2.6,
			trades: []string{"Hotel", "Guest House", "Care Home", "Spa", "Hostel"}},
		{id: "vending", name: "Vending machines", unit: "cases", capacity: 80, stops: 22, bearing: 120, reach: 9, delivery: 8,
			trades: []string{"Offices", "College", "Leisure Centre", "Clinic", "Works"}},
		{id: "waste", name: "Trade waste", unit: "kg", capacity: 4500, stops: 24, bearing: 240, reach: 10, pickup: 450, weighed: true, tip: true,
			trades: []string{"Market", "School", "Flats", "Retail Park", "Workshops"}},
		{id: "fuel", name: "Farm fuel", unit: "hl", capacity: 30, stops: 14, bearing: 300, reach: 16, delivery: 4, products: []string{"diesel", "kerosene"},
			trades: []string{"Farm", "Dairy", "Nurseries", "Stables", "Sawmill"}},
	}

	neighbourhoods = []string{
		"Abbey", "Bridge Street", "Castle", "Church End", "Elm Road", "Fairfield", "Glebe", "Heathside", "High Street", "Kingsway", "Lakeside", "Long Acre",
		"Manor", "Meadow Lane", "Mill", "Oak Hill", "Orchard", "Park View", "Priory", "Quarry Road", "Riverside", "Station", "Westgate", "Willow",
	}
)

const (
	depotLat, depotLon = 52.06, 5.06 // beside the example route that has a place on the map
	kmPerDegree        = 111.2
	// winding is how much longer a road is than a straight line.
	winding = 1.3
)

// point is in km east and north of the depot.
type point struct{ x, y float64 }

func polar(degrees, km float64) point {
	sin, cos := math.Sincos(degrees * math.Pi / 180)
	return point{km * sin, km * cos}
}

func (p point) location() *restockv1.Location {
	lat, lon := depotLat+p.y/kmPerDegree, depotLon+p.x/kmPerDegree/math.Cos(depotLat*math.Pi/180)
	return &restockv1.Location{Lat: roundTo(lat, 1e5), Lon: roundTo(lon, 1e5)}
}

func roundTo(x, perUnit float64) float64 { return math.Round(x*perUnit) / perUnit }

// route lays the round out as two loops, between which it comes back towards the depot.
// It is the same on every run.
func (r round) route() *restockv1.Route {
	random := rand.New(rand.NewPCG(uint64(r.bearing), 1))
	route := &restockv1.Route{
		Id: r.id, Name: r.name, Unit: r.unit, CostUnit: "km", Capacity: r.capacity,
		Sites: []*restockv1.Site{{Id: "depot", Location: point{}.location()}},
		Legs:  &restockv1.Legs{Places: []string{"depot"}},
	}
	for _, product := range r.products {
		route.Capacity, route.Compartments = 0, append(route.Compartments, &restockv1.Compartment{Id: product, Capacity: r.capacity})
	}
	points := []point{{}}
	if r.tip {
		tip := polar(r.bearing+10, 0.3*r.reach)
		route.Sites[0].Does = "load"
		route.Sites = append(route.Sites, &restockv1.Site{Id: "tip", Name: "Transfer station", Location: tip.location(), Does: "unload"})
		points, route.Legs.Places = append(points, tip), append(route.Legs.Places, "tip")
	}
	for i, neighbourhood := range random.Perm(len(neighbourhoods))[:r.stops] {
		along := (float64(i) + 0.5) / float64(r.stops)
		at := polar(r.bearing+75*(along-0.5)+2*random.NormFloat64(), r.reach*(0.1+0.9*math.Abs(math.Sin(2*math.Pi*along)))*(0.9+0.2*random.Float64()))
		customer := r.customer(0.5 + random.Float64())
		customer.Id, customer.Location = fmt.Sprint(i+1), at.location()
		customer.Name = neighbourhoods[neighbourhood] + " " + r.trades[random.IntN(len(r.trades))]
		route.Customers = append(route.Customers, customer)
		points, route.Legs.Places = append(points, at), append(route.Legs.Places, customer.Id)
	}
	for _, from := range points {
		for _, to := range points {
			route.Legs.Costs = append(route.Legs.Costs, roundTo(winding*math.Hypot(from.x-to.x, from.y-to.y), 100))
		}
	}
	return route
}

func (r round) customer(size float64) *restockv1.Customer {
	if len(r.products) == 0 {
		return &restockv1.Customer{Delivery: r.law(size * r.delivery), Pickup: r.law(size * r.pickup)}
	}
	customer := &restockv1.Customer{Deliveries: make(map[string]*restockv1.Law)}
	for i, product := range r.products {
		customer.Deliveries[product] = r.law(size * r.delivery / (1 + 0.4*float64(i)))
	}
	return customer
}

func (r round) law(mean float64) *restockv1.Law {
	switch {
	case mean == 0:
		return nil
	case r.weighed:
		return &restockv1.Law{Kind: &restockv1.Law_Gamma{Gamma: &restockv1.GammaLaw{Mean: new(math.Round(mean)), Sd: new(math.Round(weighedSpread * mean))}}}
	}
	return &restockv1.Law{Kind: &restockv1.Law_Poisson{Poisson: &restockv1.PoissonLaw{Mean: new(roundTo(mean, 10))}}}
}
