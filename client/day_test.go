package client_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strconv"
	"sync"
	"testing"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"

	"github.com/restockd/restock/client"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/server"
)

// everyKindOfReport covers each customer, on and off the grid, and each kind of mistake.
func everyKindOfReport() []*restockv1.Report {
	reports := []*restockv1.Report{
		{Customer: "depot"}, {Customer: "depot", Z: new(1.0)}, {}, nil, {Customer: "\xff"}, {Customer: "1", R: new(1.0)},
		{Customer: "1", Z: new(math.NaN()), R: new(1.0)},
	}
	for customer := 1; customer <= 9; customer++ {
		for z := -13.0; z < 7; z += 0.83 {
			for r := -7.0; r < 7; r += 0.5 {
				reports = append(reports, &restockv1.Report{Customer: strconv.Itoa(customer), Z: new(z), R: new(r), RequestId: strconv.Itoa(len(reports))})
			}
		}
	}
	return reports
}

func TestOnlineAndOfflineAnswersAreIdentical(t *testing.T) {
	f := newFleet(t)
	day, reports := f.openDay(client.Options{}), everyKindOfReport()
	type result struct {
		decision *restockv1.Decision
		refusal  *status.Status
	}
	ask := func(wantOffline bool) (results []result) {
		for answer, err := range day.Pipeline(t.Context(), reports) {
			if err == nil && (answer.Offline != wantOffline || client.IsOutage(answer.Outage) != wantOffline) {
				t.Fatalf("got offline %v because of %v, want %v", answer.Offline, answer.Outage, wantOffline)
			}
			results = append(results, result{answer.Decision, status.Convert(err)})
		}
		return results
	}
	online := ask(false)
	f.link.set(cut)
	actions := map[restockv1.Action]bool{}
	for i, offline := range ask(true) {
		if !proto.Equal(offline.decision, online[i].decision) || !proto.Equal(offline.refusal.Proto(), online[i].refusal.Proto()) {
			t.Fatalf("%v:\n online %v\noffline %v", reports[i], online[i], offline)
		}
		actions[offline.decision.GetAction()] = true
	}
	if len(online) != len(reports) || len(actions) != len(restockv1.Action_name) {
		t.Errorf("%d reports got %d answers with the actions %v", len(reports), len(online), actions)
	}
}

func TestADayStaysOnItsRevision(t *testing.T) {
	f := newFleet(t)
	day := f.openDay(client.Options{})
	before := must(day.Report(t.Context(), "5", -2.75, 2))

	f.link.set(cut)
	f.put(paper("paper", 9))
	if !must(day.Start(t.Context())).Offline {
		t.Fatal("a cut link answered")
	}
	f.link.set(up)
	awaitOnline(t, day)
	f.restart()
	awaitOnline(t, day)

	after := must(day.Report(t.Context(), "5", -2.75, 2))
	if before.LatestRevision = 2; before.Revision != 1 || !proto.Equal(before.Decision, after.Decision) {
		t.Errorf("before: %v\nafter: %v", before, after)
	}
}

func TestALateAnswerIsNeverTakenForALaterOne(t *testing.T) {
	f := newFleet(t)
	day := f.openDay(client.Options{AnswerTimeout: hasty})
	for i, state := range []linkState{deaf, silent, deaf} {
		awaitOnline(t, day)
		f.link.set(state)
		if answer := must(day.Report(t.Context(), "1", -1, 0)); !answer.Offline || answer.Customer != "1" {
			t.Fatalf("a silent link gave %+v", answer)
		}
		f.link.set(up) // the answer for customer 1 arrives now
		customer := strconv.Itoa(2 + i)
		eventually(t, "the day is online", func() bool {
			answer := must(day.Report(t.Context(), customer, 1, 1))
			if answer.Customer != customer {
				t.Fatalf("the report of %s got %v", customer, answer.Decision)
			}
			return !answer.Offline
		})
	}
}

func TestOnlyTheFirstReportOfAnOutageWaits(t *testing.T) {
	f := newFleet(t)
	day := f.openDay(client.Options{})
	f.link.set(silent)
	hurried, cancel := context.WithTimeout(t.Context(), hasty)
	defer cancel()
	first := must(day.Start(hurried))
	// Had it asked again, it would have its own cause: the patient time-out.
	if second := must(day.Start(t.Context())); !first.Offline || !errors.Is(second.Outage, context.DeadlineExceeded) {
		t.Errorf("the causes are %v and %v", first.Outage, second.Outage)
	}
}

func TestAnOverloadedServerIsAnOutage(t *testing.T) {
	f := newFleet(t, func(config *server.Config) { config.MaxRate = 20 })
	day, limited := f.openDay(client.Options{}), 0
	for range 200 {
		if client.Reason(must(day.Start(t.Context())).Outage) == "RATE_LIMITED" {
			limited++
		}
	}
	if limited == 0 {
		t.Error("no answer was offline because of the rate limit")
	}
}

func TestConcurrentReportsGetTheirOwnAnswers(t *testing.T) {
	f := newFleet(t)
	day := f.openDay(client.Options{})
	var drivers sync.WaitGroup
	for customer := 1; customer <= 8; customer++ {
		drivers.Go(func() {
			for i := range 100 {
				if customer == 1 && i%20 == 10 {
					f.link.set(cut)
					f.link.set(up)
				}
				answer, err := day.Report(t.Context(), fmt.Sprint(customer), -float64(i), 0)
				if err != nil || answer.Customer != fmt.Sprint(customer) || answer.Owed != float64(i) {
					t.Errorf("customer %d owed %d got %v, %v", customer, i, answer.Decision, err)
				}
			}
		})
	}
	drivers.Wait()
}

func TestCancellingAndClosing(t *testing.T) {
	f := newFleet(t)
	day := f.openDay(client.Options{})
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := day.Start(cancelled); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled report got %v", err)
	}
	if must(day.Start(t.Context())).Offline {
		t.Error("a cancelled report took the day offline")
	}

	f.link.set(silent)
	waiting := make(chan error)
	go func() {
		_, err := day.Start(t.Context())
		waiting <- err
	}()
	day.Close()
	if err := <-waiting; status.Code(err) != codes.Canceled {
		t.Errorf("a report on a closed day got %v", err)
	}
}
