namespace BciPipeline.Datasets.Layouts;

public static class LayoutCatalogue
{
    /// <summary>The layouts that are recognised without being described.</summary>
    public static IReadOnlyList<Layout> All { get; } = [new Eegmmidb(), new Bids()];
}
