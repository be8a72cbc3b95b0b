extends: [recommended-strict]
telemetry: off
rules:
  # The project has not chosen a licence.
  info-license: off
  info-license-strict: off
  # The refusals that every operation shares stand once, under `default`.
  operation-4xx-response: off
