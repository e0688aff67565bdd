package dayplan

import (
	"context"
	"crypto/sha256"

	"github.com/restockd/restock/forecast"
	"github.com/restockd/restock/internal/fault"
	restockv1 "github.com/restockd/restock/proto/restock/v1"
)

const orderBytes = 8 << 20

type digest [sha256.Size]byte

func (p *Planner) reorder(context.Context, *forecast.Forecast, *restockv1.PlanDayRequest, *forecast.Plan) (*forecast.Plan, error) {
	return nil, fault.NoSuchCall.Fieldf("reorder", "is not supported yet")
}
