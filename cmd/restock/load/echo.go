package load

import (
	"errors"
	"io"
	"strconv"

	"google.golang.org/grpc"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

// NewEcho returns the yardstick: grpc-go with its defaults and no work to do. It
// sends back the script's ready-made answer, so that the messages are a real
// server's, byte for byte, and the fleet has the same work with either.
func NewEcho(script Script, options ...grpc.ServerOption) *grpc.Server {
	var e echo
	for _, exchange := range script.Exchanges {
		e.answers = append(e.answers, &restockv1.DriveResponse{Result: &restockv1.DriveResponse_Decision{Decision: exchange.Decision}})
	}
	server := grpc.NewServer(options...)
	restockv1.RegisterPolicyServiceServer(server, e)
	return server
}

type echo struct {
	restockv1.UnimplementedPolicyServiceServer
	answers []*restockv1.DriveResponse
}

func (e echo) Drive(stream restockv1.PolicyService_DriveServer) error {
	for {
		request, err := stream.Recv()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		place, _ := strconv.ParseUint(request.GetReport().GetRequestId(), 10, 32)
		if err := stream.Send(e.answers[place%uint64(len(e.answers))]); err != nil {
			return err
		}
	}
}
