"""Runs the queries of job.json on a local Spark, and writes each result as JSON Lines."""

import json
from pathlib import Path

from pyspark.sql import SparkSession


def main() -> None:
    job = json.loads(Path("job.json").read_text(encoding="utf-8"))
    spark = (
        SparkSession.builder.master("local[2]")
        .config("spark.driver.bindAddress", "127.0.0.1")
        .config("spark.driver.host", "127.0.0.1")
        .config("spark.driver.memory", "2g")
        .config("spark.ui.enabled", "false")
        .config("spark.ui.showConsoleProgress", "false")
        .config("spark.sql.shuffle.partitions", "4")
        .getOrCreate()
    )
    spark.sparkContext.setLogLevel("ERROR")
    try:
        for name, path in job["tables"].items():
            table = spark.read.csv(path, header=True, inferSchema=True, escape='"')
            table.createOrReplaceTempView(name)
        for name, query in job["queries"].items():
            spark.sql(query).write.json(name)
    finally:
        spark.stop()


if __name__ == "__main__":
    main()
