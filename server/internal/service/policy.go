package service

import (
	"context"
	"slices"

	"github.com/restockd/restock/internal/fault"
	"github.com/restockd/restock/policystore"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/server/internal/gate"
)

const chunkBytes = 256 << 10

// GetPolicy sends one revision's policy file in chunks.
func (s *Service) GetPolicy(request *restockv1.GetPolicyRequest, stream restockv1.PolicyService_GetPolicyServer) error {
	found, err := s.FindPolicy(stream.Context(), request)
	if err != nil {
		return err
	}
	for chunk := range slices.Chunk(found.File, chunkBytes) {
		err := stream.Send(&restockv1.GetPolicyResponse{
			Chunk: chunk, Revision: found.Number, LatestRevision: found.Latest, TotalBytes: uint32(len(found.File)),
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// FindPolicy is GetPolicy without the stream, for HTTP.
func (s *Service) FindPolicy(ctx context.Context, request *restockv1.GetPolicyRequest) (policystore.Revision, error) {
	key, err := gate.From(ctx).Key(request.RouteId, fault.InvalidRequest)
	if err != nil {
		return policystore.Revision{}, err
	}
	return s.Cache.Policy(ctx, key, request.Revision)
}
