"""Sends a frame as Avro and prints its forecast. It needs the packages avro and confluent-kafka."""

import io
import os
import sys
import uuid
from pathlib import Path

import avro.io
import avro.schema
from confluent_kafka import Consumer, Producer

SCHEMAS = Path(__file__).resolve().parents[1] / "schemas/src/main/avro"
FRAME = avro.schema.parse((SCHEMAS / "Frame.avsc").read_text())
FORECAST = avro.schema.parse((SCHEMAS / "Forecast.avsc").read_text())
KAFKA = {"bootstrap.servers": os.environ.get("TFM_BOOTSTRAP", "127.0.0.1:9092")}
PREFIX = os.environ.get("TFM_PREFIX", "tfm.")


def header(schema):
    """Avro's single-object header: C3 01 and the schema's CRC-64. From Avro 1.12 on, schema.fingerprint() gives that."""
    polynomial = crc = 0xC15D213AA4D7A795
    for byte in schema.canonical_form.encode():
        crc ^= byte
        for _ in range(8):
            crc = (crc >> 1) ^ (polynomial if crc & 1 else 0)
    return b"\xc3\x01" + crc.to_bytes(8, "little")


def encode(schema, record):
    datum = io.BytesIO()
    avro.io.DatumWriter(schema).write(record, avro.io.BinaryEncoder(datum))
    return header(schema) + datum.getvalue()


def decode(schema, value):
    return avro.io.DatumReader(schema).read(avro.io.BinaryDecoder(io.BytesIO(value[10:])))


def main():
    series = f"python-{uuid.uuid4()}"
    producer = Producer(KAFKA)
    frame = {"stream": "example", "series": series, "values": [61.5, 58.0, 40.25]}
    producer.produce(PREFIX + "frames", key=series, value=encode(FRAME, frame))
    producer.flush(30)

    consumer = Consumer(
        {**KAFKA, "group.id": series, "auto.offset.reset": "earliest", "isolation.level": "read_committed"})
    consumer.subscribe([PREFIX + "forecasts"])
    try:
        while message := consumer.poll(60):
            if message.error():
                sys.exit(str(message.error()))
            if message.key() == f"example/{series}".encode():
                forecast = decode(FORECAST, message.value())
                for time, point in zip(forecast["times"], forecast["point"]):
                    print(time.isoformat(), point)
                return
        sys.exit("No forecast came; see 'tfm tail rejected --from-beginning'.")
    finally:
        consumer.close()


main()
