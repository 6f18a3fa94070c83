extends: [recommended-strict]
telemetry: 'off'
rules:
  # Every operation describes its refusals once, as its default response.
  operation-4xx-response: 'off'
