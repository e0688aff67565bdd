# The HTTP form of the unary RPCs.
type: google.api.Service
config_version: 3
http:
  rules:
    - selector: restock.v1.PolicyService.Decide
      post: /v1/decide
      body: "*"
    - selector: restock.v1.RouteService.PutRoute
      put: /v1/routes/{route.id}
      body: route
      additional_bindings:
        - post: /v1/routes
          body: route
    - selector: restock.v1.RouteService.GetRoute
      get: /v1/routes/{route_id}
    - selector: restock.v1.RouteService.ListRoutes
      get: /v1/routes
    - selector: restock.v1.RouteService.DeleteRoute
      delete: /v1/routes/{route_id}
    - selector: restock.v1.PolicyService.PlanDay
      post: /v1/routes/{route_id}/plans
      body: "*"
    - selector: restock.v1.DayService.RecordEvents
      post: /v1/routes/{route_id}/events
      body: "*"
    - selector: restock.v1.DayService.GetDay
      get: /v1/routes/{route_id}/days/{day_id}
    - selector: restock.v1.DayService.ListDays
      get: /v1/days
    - selector: restock.v1.DayService.EraseDays
      post: /v1/days:erase
      body: "*"
    - selector: restock.v1.DayService.ReportDays
      get: /v1/days:report
    - selector: restock.v1.PolicyService.GetStops
      get: /v1/routes/{route_id}/stops
    - selector: restock.v1.SessionService.GetSession
      get: /v1/session
    - selector: restock.v1.SessionService.CreateDriverToken
      post: /v1/routes/{route_id}/tokens
      body: "*"
