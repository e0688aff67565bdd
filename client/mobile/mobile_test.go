package mobile_test

import (
	"context"
	"log/slog"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/restockd/restock/client/mobile"
	"github.com/restockd/restock/server"
)

type app struct{ changed chan struct{} }

func (app) Token() string { return "" }

func (a app) DayChanged() {
	select {
	case a.changed <- struct{}{}:
	default:
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestADayWithCompartments(t *testing.T) {
	settings := server.DefaultConfig()
	settings.Listen, settings.HTTPListen = "127.0.0.1:0", ""
	settings.Store, settings.Routes = filepath.Join(t.TempDir(), "restock.db"), []string{"../testdata/dairy.yaml"}
	ctx, stop := context.WithCancel(t.Context())
	srv := must(server.New(ctx, settings, slog.New(slog.DiscardHandler)))
	var serving sync.WaitGroup
	serving.Go(func() { must(0, srv.Serve(ctx)) })
	defer serving.Wait()
	defer stop()
	open := func(folder string, app app) *mobile.Day {
		config := mobile.NewConfig(srv.Addr(), "dairy", "2026-01-05", folder)
		config.Plaintext = true
		for _, stop := range []string{"a", "b", "e"} {
			config.AddStop(stop)
		}
		day := must(mobile.Open(config, app))
		t.Cleanup(day.Close)
		return day
	}

	folder, phone := t.TempDir(), app{make(chan struct{}, 1)}
	day := open(folder, phone)
	start := must(day.Advice()).Steps.Get(0)
	milk := start.Amounts.GoodsOf("milk")
	if start.Kind != mobile.StepReload || !start.Located || milk == 0 || day.Products().Count() != 3 || day.Compartments().Get(0) != "chilled" {
		t.Fatalf("the start is %+v", start)
	}
	wanted := mobile.NewAmounts(0, 0)
	wanted.PutGoods("milk", milk+2)
	wanted.PutCollected("bread", 1)
	if _, err := day.Serve("nobody", wanted); err == nil || !strings.HasPrefix(err.Error(), "CUSTOMER_NOT_FOUND: ") {
		t.Errorf("an unknown customer got %v", err)
	}
	steps := must(day.Serve("a", wanted)).Steps
	if back := steps.Get(1); back.Kind != mobile.StepReturn || back.Amounts.GoodsOf("milk") != 2 || steps.Get(steps.Count()) != nil {
		t.Errorf("the return is %+v", back)
	}
	must(0, day.Flush())

	other := open(t.TempDir(), app{})
	must(other.Add("new", "New shop", 52.01, 13.01, "b"))
	must(0, other.Flush())
	<-phone.changed
	if next := day.Remaining().Get(0); must(day.Advice()).NextCustomer != "new" || next.Name != "New shop" {
		t.Errorf("the next stop is %+v", next)
	}

	day.Close()
	stop()
	serving.Wait()
	day = open(folder, phone)
	if advice := must(day.FoundClosed("new")); !advice.Offline || advice.NextCustomer != "b" || day.Unsent() == 0 || day.OnBoard().Goods() == 0 {
		t.Errorf("with no link: %+v", advice)
	}
}
