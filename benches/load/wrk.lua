-- Posts the JSON given as the script's argument, if any, and ends with one line of figures.

function init(args)
  if args[1] then
    wrk.method = "POST"
    wrk.body = args[1]
  end
end

function done(summary, latency)
  local errors = summary.errors
  print(string.format("%d %d %d %d %d %d %d",
    errors.connect + errors.read + errors.write + errors.status + errors.timeout,
    summary.requests, summary.bytes, summary.duration,
    latency:percentile(50), latency:percentile(99), latency:percentile(99.9)))
end
