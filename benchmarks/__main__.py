from benchmarks import hierarchy, reader, reproduction, robustness

if __name__ == "__main__":
    for benchmark in hierarchy, reproduction, robustness, reader:
        benchmark.run()
