package load

import (
	"errors"
	"io"

	"google.golang.org/grpc/codes"

	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

var errWrong = fault.Kind{Code: codes.Internal, Reason: "WRONG_ANSWER"}.Errorf("an answer differs from the policy's")

// ask makes the script's next exchange. A refusal leaves the stream open; an error does not.
func (v *vehicle) ask() (refusal, err error) {
	exchange := v.script.Exchanges[v.next]
	v.next = (v.next + 1) % len(v.script.Exchanges)
	report, want := exchange.Report, exchange.Decision
	err = v.stream.Send(&restockv1.DriveRequest{Report: &restockv1.Report{
		RouteId: v.script.RouteID, Revision: v.script.Revision,
		Customer: report.Customer, Z: report.Z, R: report.R, Goods: report.Goods, Space: report.Space, RequestId: report.RequestId,
	}})
	if err != nil && !errors.Is(err, io.EOF) { // After EOF, Recv has the cause.
		return nil, err
	}
	response, err := v.stream.Recv()
	if err != nil {
		return nil, err
	}
	switch got := response.GetDecision(); {
	case response.GetError() != nil:
		return fault.FromProto(response.GetError()), nil
	case got.GetRequestId() != want.RequestId || got.Revision != want.Revision || got.Action != want.Action || got.Theta != want.Theta:
		return errWrong, nil
	}
	return nil, nil
}
