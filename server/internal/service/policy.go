package service

import (
	"context"
	"slices"

	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/server/internal/gate"
	"github.com/restockd/restock/solver/policy"
)

const chunkBytes = 256 << 10

// GetPolicy sends one revision's policy file in chunks.
func (s *Service) GetPolicy(request *restockv1.GetPolicyRequest, stream restockv1.PolicyService_GetPolicyServer) error {
	whole, err := s.WholePolicy(stream.Context(), request)
	if err != nil {
		return err
	}
	for chunk := range slices.Chunk(whole.Chunk, chunkBytes) {
		err := stream.Send(&restockv1.GetPolicyResponse{
			Chunk: chunk, Revision: whole.Revision, LatestRevision: whole.LatestRevision, TotalBytes: whole.TotalBytes, PolicyId: whole.PolicyId,
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// WholePolicy is GetPolicy in one chunk, for the plain download.
func (s *Service) WholePolicy(ctx context.Context, request *restockv1.GetPolicyRequest) (*restockv1.GetPolicyResponse, error) {
	key, err := gate.From(ctx).Key(request.RouteId, fault.InvalidRequest)
	if err != nil {
		return nil, err
	}
	found, err := s.Cache.Policy(ctx, key, request.Revision)
	if err != nil {
		return nil, err
	}
	file, err := found.Policy.EncodeFor(int(min(request.MaxFormat, policy.Format)))
	if err != nil {
		return nil, err
	}
	return &restockv1.GetPolicyResponse{
		Chunk: file, Revision: found.Number, LatestRevision: found.Latest, TotalBytes: uint32(len(file)), PolicyId: found.Policy.ID(),
	}, nil
}
