-- For wrk. Arguments: a file of "phone<TAB>caller" lines, a token, and a seed.
local calls, count, head = {}, 0, ""

function init(args)
  for line in io.lines(args[1]) do
    calls[#calls + 1] = { line:match("(.-)\t(.*)") }
  end
  head = "/advertise HTTP/1.1\r\nHost: 127.0.0.1\r\nAuthorization: Bearer " .. args[2]
    .. "\r\nContent-Type: application/json\r\nContent-Length: "
  math.randomseed(tonumber(args[3]))
end

function request()
  count = count + 1
  local call = calls[count % #calls + 1]
  local body = string.format('{"from":"' .. call[2]:gsub("%%d", math.random(2000000, 9999999)) .. '","callId":"%08x-%08x-%08x"}',
    math.random(2 ^ 30), math.random(2 ^ 30), count)
  return "POST /v1/phones/" .. call[1] .. head .. #body .. "\r\n\r\n" .. body
end
