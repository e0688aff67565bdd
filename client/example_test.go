package client_test

import (
	"context"
	"fmt"
	"os"

	"github.com/restockd/restock/client"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// A driver's app opens a workday, and tells it what happens.
func Example_app() {
	address, stopServer := exampleServer()
	defer stopServer()
	ctx := context.Background()

	c, err := client.New(address, client.Options{}) // with a PolicyDir, the day survives a crash
	if err != nil {
		panic(err)
	}
	defer c.Close()
	day, err := c.OpenWorkday(ctx, "crates", client.WorkdayOptions{})
	if err != nil {
		panic(err)
	}
	defer day.Close()

	show := func(answer client.Answer, err error) {
		if err != nil {
			panic(err)
		}
		for _, step := range answer.Steps {
			fmt.Printf("%s (%v); ", step.Place, step.GoodsOnDeparture)
		}
		fmt.Println("offline:", answer.Offline)
	}
	show(day.Advice(ctx))
	show(day.Serve(ctx, "bakery", &restockv1.Amounts{Delivery: 9}))
	stopServer() // a dead zone
	show(day.Skip(ctx, "cafe"))
	// Output:
	// depot (10); bakery (10); offline: false
	// depot (10); cafe (10); offline: false
	// depot (0); offline: true
}

// An app that keeps the load itself opens a day, and reports z and r after each visit.
func ExampleDay() {
	address, stopServer := exampleServer()
	defer stopServer()
	ctx := context.Background()

	c, err := client.New(address, client.Options{})
	if err != nil {
		panic(err)
	}
	defer c.Close()
	day, err := c.OpenDay(ctx, "crates", 0)
	if err != nil {
		panic(err)
	}
	defer day.Close()

	show := func(answer client.Answer, err error) {
		if err != nil {
			fmt.Println("refused:", client.Reason(err))
			return
		}
		fmt.Println(answer.Action, "offline:", answer.Offline)
		for _, step := range answer.Steps {
			fmt.Printf("  %s, with %v on board\n", step.Place, step.GoodsOnDeparture)
		}
	}
	show(day.Start(ctx))
	show(day.Report(ctx, "nobody", 1, 9))
	stopServer() // a dead zone
	show(day.Report(ctx, "bakery", 1, 9))
	// Output:
	// ACTION_START offline: false
	//   depot, with 10 on board
	//   bakery, with 10 on board
	// refused: CUSTOMER_NOT_FOUND
	// ACTION_RESTOCK offline: true
	//   depot, with 10 on board
	//   cafe, with 10 on board
}

// A fleet's backend sends the morning's routes, and lists what the server holds.
func Example_backend() {
	address, stopServer := exampleServer()
	defer stopServer()
	ctx := context.Background()

	c, err := client.New(address, client.Options{})
	if err != nil {
		panic(err)
	}
	defer c.Close()

	six := &restockv1.Law{Kind: &restockv1.Law_Fixed{Fixed: 6}}
	routes := []*restockv1.Route{
		{Id: "north", Capacity: 10, Customers: []*restockv1.Customer{{ToDepot: new(7.0), Delivery: six}}},
		{Id: "south", Capacity: 10, Customers: []*restockv1.Customer{{Delivery: six}}}, // no leg
	}
	err = c.Preload(ctx, routes, func(i int, response *restockv1.PutRouteResponse, err error) {
		if err != nil {
			fmt.Println(routes[i].Id, "failed:", client.Reason(err))
			return
		}
		fmt.Println(routes[i].Id, "costs", response.Summary.ExpectedCost)
	})
	if err != nil {
		panic(err)
	}

	for summary, err := range c.Routes(ctx, "") {
		if err != nil {
			panic(err)
		}
		fmt.Println(summary.RouteId, "is at revision", summary.Revision)
	}
	// Output:
	// north costs 14
	// south failed: INVALID_ROUTE
	// crates is at revision 1
	// north is at revision 1
}

func ExampleClient_Watch() {
	address, stopServer := exampleServer()
	defer stopServer()
	c, err := client.New(address, client.Options{})
	if err != nil {
		panic(err)
	}
	defer c.Close()

	for event, err := range c.Watch(context.Background()) {
		if client.IsOutage(err) {
			continue // the watch reconnects and catches up
		} else if err != nil {
			panic(err)
		}
		if event.Type == restockv1.EventType_EVENT_TYPE_SNAPSHOT_END {
			break // or go on, for changes
		}
		fmt.Println(event.Type, event.RouteId, event.Revision)
	}
	// Output: EVENT_TYPE_PUT crates 1
}

// In the field, an app has TLS, a token, and a folder to start a day from when
// the yard has no signal.
func ExampleLoadTLS() {
	config, err := client.LoadTLS(client.TLSFiles{CA: "ca.pem", Cert: "van.pem", Key: "van.key"})
	if err != nil {
		panic(err)
	}
	c, err := client.New("restock.example.com:7070", client.Options{
		TLS:       config,
		Token:     client.StaticToken(os.Getenv("RESTOCK_TOKEN")),
		PolicyDir: "policies",
	})
	if err != nil {
		panic(err)
	}
	defer c.Close()
}
