package client

import (
	"context"
	"iter"
	"sync/atomic"

	"google.golang.org/protobuf/proto"

	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver/policy"
)

// Day is one vehicle's drive along one revision of a route. It asks the server
// while it can and its own copy of the policy when it cannot, so an outage is never
// an error. It is safe for concurrent use.
type Day struct {
	routeID  string
	revision uint32
	policy   *policy.Policy
	policyID string // names the policy by its content
	*once
	saveErr error
	link    *link
	latest  atomic.Uint32 // the route's newest revision, as last heard
}

// once has what a day does at most once. It is behind a pointer so that Day stays comparable, as released.
type once struct {
	outline func() *restockv1.PolicyFile
	disown  func() // keeps new days from starting on the saved copy
}

// Answer is a decision and where it came from.
type Answer struct {
	*restockv1.Decision
	// Offline says that the day's copy of the policy answered. The decision is the
	// server's all the same, but its LatestRevision is only the last one heard of.
	// From a [Workday] it can also mean that a new plan was due and could not be had.
	Offline bool
	// Outage is why the answer is offline.
	Outage error
}

// Revision returns the revision that answers all day. Save it, to resume the day.
func (d *Day) Revision() uint32 { return d.revision }

// Policy returns the day's policy, which also holds the route's stops and units.
func (d *Day) Policy() *policy.Policy { return d.policy }

// SaveError says why the policy could not be kept in Options.PolicyDir, or is nil.
// The day works regardless, but could not be resumed in a dead zone.
func (d *Day) SaveError() error { return d.saveErr }

// Close releases the day's stream and stops its attempts to reconnect.
func (d *Day) Close() { d.link.close() }

// Start asks for the load to leave the depot with.
func (d *Day) Start(ctx context.Context) (Answer, error) { return d.one(ctx, startOfDay()) }

// Report asks what to do after a visit. Z is the goods on board, or minus what is
// still owed; r is the free space, or minus what did not fit.
//
// An error is a refusal, of the report or of the caller, and the day can go on.
func (d *Day) Report(ctx context.Context, customer string, z, r float64) (Answer, error) {
	return d.one(ctx, &restockv1.Report{Customer: customer, Z: &z, R: &r})
}

// Pipeline sends many reports without waiting for answers in between, and yields an
// answer or a refusal for each, in order. Their route and revision are the day's.
func (d *Day) Pipeline(ctx context.Context, reports []*restockv1.Report) iter.Seq2[Answer, error] {
	return func(yield func(Answer, error) bool) {
		var sendable []*restockv1.Report
		for _, report := range reports {
			if pinned := d.pin(report); checkText(pinned) == nil {
				sendable = append(sendable, pinned)
			}
		}
		responses, linkErr := d.link.ask(ctx, sendable)
		for _, report := range reports {
			pinned := d.pin(report)
			var decision *restockv1.Decision
			err := checkText(pinned)
			if err == nil && len(responses) == 0 {
				err = linkErr
			} else if err == nil {
				decision, err = unpack(responses[0])
				responses = responses[1:]
			}
			if !yield(d.answer(pinned, decision, err)) {
				return
			}
		}
	}
}

func (d *Day) one(ctx context.Context, report *restockv1.Report) (answer Answer, err error) {
	for answer, err = range d.Pipeline(ctx, []*restockv1.Report{report}) {
		break
	}
	return answer, err
}

// answer passes on what the server said, or stands in for it.
func (d *Day) answer(report *restockv1.Report, decision *restockv1.Decision, err error) (Answer, error) {
	if err == nil && decision.PolicyId != "" && decision.PolicyId != d.policyID || fault.RevisionNotFound.Is(err) {
		// The vehicle was loaded for this policy, so the day ends on it. No other day may.
		d.disown()
		err = policyGone.Errorf("the server no longer has the policy that was revision %d of route %q", d.revision, d.routeID)
	}
	switch {
	case err == nil:
		d.latest.Store(decision.LatestRevision)
		decision.PolicyId = d.policyID
		return Answer{Decision: decision}, nil
	case IsOutage(err):
		return d.offline(report, err)
	}
	return Answer{}, err
}

func (d *Day) offline(report *restockv1.Report, outage error) (Answer, error) {
	answer := Answer{Offline: true, Outage: outage}
	decision, err := d.policy.Decide(report)
	if err != nil {
		return answer, err
	}
	answer.Decision = proto.CloneOf(decision) // its locations are the policy's own
	d.sign(answer.Decision)
	return answer, nil
}

// sign adds what a policy does not know of itself.
func (d *Day) sign(decision *restockv1.Decision) {
	decision.RouteId, decision.PolicyId = d.routeID, d.policyID
	decision.Revision, decision.LatestRevision = d.revision, d.latest.Load()
}

func (d *Day) pin(report *restockv1.Report) *restockv1.Report {
	pinned := &restockv1.Report{RouteId: d.routeID, Revision: d.revision, PolicyId: d.policyID}
	if report != nil {
		pinned.Customer, pinned.RequestId = report.Customer, report.RequestId
		pinned.Z, pinned.R, pinned.Goods, pinned.Space = report.Z, report.R, report.Goods, report.Space
	}
	return pinned
}

func startOfDay() *restockv1.Report { return &restockv1.Report{Customer: policy.Depot} }

func unpack(response *restockv1.DriveResponse) (*restockv1.Decision, error) {
	switch {
	case response.GetDecision() != nil:
		return response.GetDecision(), nil
	case response.GetError() != nil:
		return nil, fault.FromProto(response.GetError())
	}
	return nil, fault.Internal.Errorf("the server sent an answer of a kind that this client does not know")
}
