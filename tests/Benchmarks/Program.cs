// Prints a Markdown table of the benchmarks whose names hold one of the arguments; with none, of all but the "Long" ones.
if (!Directory.Exists(Bench.Shared("peers")))
{
    Console.Error.WriteLine("The benchmarks need the peers and recordings in ../shared, which is absent.");
    return 2;
}

var benchmarks = typeof(IBenchmark).Assembly.GetTypes()
    .Where(type => type.IsClass && type.IsAssignableTo(typeof(IBenchmark)))
    .Where(type => args.Length == 0
        ? !type.Name.Contains("Long")
        : args.Any(word => type.Name.Contains(word, StringComparison.OrdinalIgnoreCase)))
    .OrderBy(type => type.Name, StringComparer.Ordinal);

using var bench = new Bench();
Console.WriteLine("| measure | bci-pipeline | peer | result | target | met |\n|---|--:|--:|--:|--:|---|");
foreach (var type in benchmarks)
{
    foreach (var row in ((IBenchmark)Activator.CreateInstance(type)!).Run(bench))
    {
        Console.WriteLine(row);
    }
}

return 0;
