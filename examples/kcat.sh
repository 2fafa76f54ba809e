#!/bin/sh
# Sends a frame and then single readings as JSON, and prints their two forecasts.
# The service must run with --output-format json.
set -eu
broker=${TFM_BOOTSTRAP:-127.0.0.1:9092}
prefix=${TFM_PREFIX:-tfm.}
series=kcat-$$

# What stands before the bar is the key, which keeps the records of a series in order.
kcat -P -b "$broker" -t "${prefix}frames" -K '|' << END
$series|{"stream": "example", "series": "$series", "time": "2024-03-13T10:05:00Z", "values": {"a": 61.5, "b": 58, "c": null}}
END

forecasts() {
  kcat -C -q -e -b "$broker" -t "${prefix}forecasts" -X isolation.level=read_committed | grep "\"$series\"" || true
}
until [ "$(forecasts | wc -l)" -eq 1 ]; do sleep 1; done

# Readings need no order, so their key can be the sensor.
kcat -P -b "$broker" -t "${prefix}readings" -K '|' << END
c|{"stream": "example", "series": "$series", "time": "2024-03-13T10:05:01Z", "element": "c", "value": 40}
a|{"stream": "example", "series": "$series", "time": "2024-03-13T10:05:01Z", "element": "a", "value": 60}
b|{"stream": "example", "series": "$series", "time": "2024-03-13T10:05:01Z", "element": "b", "value": 55}
END

until [ "$(forecasts | wc -l)" -eq 2 ]; do sleep 1; done
forecasts
