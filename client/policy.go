package client

import (
	"context"
	"errors"
	"io"

	"google.golang.org/grpc/codes"

	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver/policy"
)

var damagedDownload = fault.Kind{Code: codes.DataLoss}

// StoredPolicy is one revision's policy, checked and ready to answer.
type StoredPolicy struct {
	Policy *policy.Policy
	// File is the policy file, as "restock solve -o" writes it: in the newest format that
	// the server and this package share. For an older reader, see [policy.Policy.EncodeFor].
	File []byte
	// Revision is not in the file: keep it beside it.
	Revision uint32
	// LatestRevision is the route's newest, or 0 if the route is deleted.
	LatestRevision uint32
}

// GetPolicy downloads a route's policy. Revision 0 means the latest.
func (c *Client) GetPolicy(ctx context.Context, routeID string, revision uint32) (*StoredPolicy, error) {
	return c.download(ctx, routeID, revision, func() {})
}

func (c *Client) download(ctx context.Context, routeID string, revision uint32, heard func()) (*StoredPolicy, error) {
	if err := checkText(&restockv1.Report{RouteId: routeID}); err != nil {
		return nil, err
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	stream, err := c.policies.GetPolicy(ctx, &restockv1.GetPolicyRequest{RouteId: routeID, Revision: revision, MaxFormat: policy.Format})
	if err != nil {
		return nil, c.explain(ctx, err)
	}
	stored := new(StoredPolicy)
	for len(stored.File) <= policy.MaxBytes { // past that, Decode says why not
		piece, err := stream.Recv()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, c.explain(ctx, err)
		}
		heard()
		if stored.File == nil {
			stored.Revision, stored.LatestRevision = piece.Revision, piece.LatestRevision
		}
		stored.File = append(stored.File, piece.Chunk...)
	}
	if stored.Policy, err = policy.Decode(stored.File); err != nil {
		return nil, damagedDownload.Errorf("the policy of route %q from %s: %v", routeID, c.target, err)
	}
	return stored, nil
}
