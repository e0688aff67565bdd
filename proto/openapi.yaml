# What the OpenAPI document says beyond the schema and gateway.yaml.
openapiOptions:
  file:
    - file: restock/v1/error.proto
      option:
        info:
          title: restock
          description: The unary calls of restock.v1 as JSON. A put also takes a route file, in YAML or JSON, as its body.
          version: v1
        securityDefinitions:
          security:
            bearer:
              type: TYPE_API_KEY
              in: IN_HEADER
              name: Authorization
              description: '"Bearer" and a JWT, on a server that asks for tokens.'
        security:
          - securityRequirement:
              bearer: {}
