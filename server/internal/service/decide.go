package service

import (
	"context"
	"errors"
	"io"
	"time"

	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/server/internal/gate"
)

// maxRequestIDBytes keeps an answer, which echoes the id, within a stock client's limit.
const maxRequestIDBytes = 1 << 16

// Decide answers one report.
func (s *Service) Decide(ctx context.Context, request *restockv1.DecideRequest) (*restockv1.DecideResponse, error) {
	report := request.GetReport()
	decision, err := s.decide(ctx, gate.From(ctx), report, report.GetRevision(), time.Now())
	if err != nil {
		return nil, s.refuseReport(err)
	}
	return &restockv1.DecideResponse{Decision: decision}, nil
}

// Drive answers each report in order. It is the hot path: one goroutine, no log,
// and nothing looked up twice.
func (s *Service) Drive(stream restockv1.PolicyService_DriveServer) error {
	day := drive{service: s, ctx: stream.Context(), call: gate.From(stream.Context())}
	request := new(restockv1.DriveRequest)
	for {
		if err := stream.RecvMsg(request); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		if err := stream.Send(day.respond(request.Report)); err != nil {
			return err
		}
	}
}

// drive is the state of one Drive stream.
type drive struct {
	service *Service
	ctx     context.Context
	call    *gate.Call
	pins    pins
}

func (d *drive) respond(report *restockv1.Report) *restockv1.DriveResponse {
	decision, err := d.answer(report)
	if err != nil {
		failure := d.service.refuseReport(err).Proto(gate.Clip(report.GetRequestId(), maxRequestIDBytes))
		return &restockv1.DriveResponse{Result: &restockv1.DriveResponse_Error{Error: failure}}
	}
	return &restockv1.DriveResponse{Result: &restockv1.DriveResponse_Decision{Decision: decision}}
}

func (d *drive) answer(report *restockv1.Report) (*restockv1.Decision, error) {
	received := time.Now()
	if err := d.call.Spend(received); err != nil {
		return nil, err
	}
	revision, err := d.pins.revisionFor(report)
	if err != nil {
		return nil, err
	}
	decision, err := d.service.decide(d.ctx, d.call, report, revision, received)
	if err == nil {
		d.pins.remember(decision.RouteId, decision.Revision)
	}
	return decision, err
}

func (s *Service) decide(ctx context.Context, call *gate.Call, report *restockv1.Report, revision uint32, received time.Time) (*restockv1.Decision, error) {
	switch {
	case report == nil:
		return nil, fault.InvalidReport.Fieldf("report", "is required")
	case len(report.RequestId) > maxRequestIDBytes:
		return nil, fault.InvalidReport.Fieldf("request_id", "is longer than %d bytes", maxRequestIDBytes)
	}
	key, err := call.Key(report.RouteId, fault.InvalidReport)
	if err != nil {
		return nil, err
	}
	found, err := s.Cache.Policy(ctx, key, revision)
	if err != nil {
		return nil, err
	}
	policyID := found.Policy.ID()
	if report.PolicyId != "" && report.PolicyId != policyID {
		return nil, fault.RevisionNotFound.Fieldf("policy_id",
			"revision %d of route %q is now another policy, as after the store is restored; start or plan the day again", found.Number, key.Route)
	}
	decision, err := found.Policy.Decide(report)
	if err != nil {
		return nil, err
	}
	decision.Revision, decision.LatestRevision, decision.PolicyId = found.Number, found.Latest, policyID
	s.Metrics.Decided(decision.Action, time.Since(received))
	return decision, nil
}

func (s *Service) refuseReport(err error) *fault.Error {
	failure := s.Gate.Public(err)
	s.Metrics.ReportErrors.WithLabelValues(failure.Reason).Inc()
	return failure
}
