package limit

import (
	"strconv"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/restockd/restock/internal/fault"
)

func open(t *testing.T, callers *Callers, name string) *Caller {
	t.Helper()
	caller, err := callers.Open(name)
	if err != nil {
		t.Fatal(err)
	}
	return caller
}

func TestOneStreamIsSlowedAndAFloodRefused(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		caller := open(t, NewCallers(Quotas{Streams: 1, StreamsPerCaller: 1, Rate: 1000}), "a")
		began := time.Now()
		for range 3000 {
			if err := caller.Spend(time.Now()); err != nil {
				t.Fatal(err)
			}
		}
		if took := time.Since(began).Round(10 * time.Millisecond); took != 2*time.Second {
			t.Errorf("3,000 requests at 1,000 a second, after a burst of 1,000, took %v", took)
		}

		var flood sync.WaitGroup
		var refused atomic.Int32
		began = time.Now()
		for range 100 {
			flood.Go(func() {
				if fault.RateLimited.Is(caller.Spend(began)) {
					refused.Add(1)
				}
			})
		}
		flood.Wait()
		if n := refused.Load(); n < 79 || n > 81 || time.Since(began) > patience {
			t.Errorf("%d of 100 were refused within %v; want all but the 20 that fit in %v", n, time.Since(began), patience)
		}
	})
}

func TestIdleCallersAreForgottenAndBusyOnesKept(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		callers := NewCallers(Quotas{Streams: 10, StreamsPerCaller: 1, Rate: 1})
		open(t, callers, "connected")
		for i := range 20 * minSweep {
			caller := open(t, callers, strconv.Itoa(i))
			if err := caller.Spend(time.Now()); err != nil {
				t.Fatal(err)
			}
			caller.Close()
			again := open(t, callers, strconv.Itoa(max(i-5, 0)))
			if again.Spend(time.Now()) == nil {
				t.Fatalf("caller %d shed its rate by reconnecting", i-5)
			}
			again.Close()
			time.Sleep(10 * time.Millisecond)
		}
		if len(callers.byName) > minSweep {
			t.Errorf("%d callers are remembered", len(callers.byName))
		}
		if _, err := callers.Open("connected"); !fault.TooManyStreams.Is(err) {
			t.Errorf("a connected caller was forgotten: %v", err)
		}
	})
}
