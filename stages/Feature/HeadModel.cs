using BciPipeline.Common;
using BciPipeline.Decoding.Sources;
using BciPipeline.Engine.Artifacts;
using BciPipeline.Engine.Manifests;
using BciPipeline.Engine.Work;
using BciPipeline.Numerics.LinearAlgebra;
using BciPipeline.Stages.Ingest;
using static BciPipeline.Stages.Studies.TrajectorySettings;

namespace BciPipeline.Stages.Feature;

/// <summary>A cortex, and the way from its sources to a session's electrodes.</summary>
/// <param name="identity">What tells this head from others in the id of a unit.</param>
internal abstract class HeadModel(Cortex cortex, Settings identity)
{
    private static readonly ArtifactKind<Matrix> LeadfieldKind = MatrixFiles.Kind(StageNames.Feature, "leadfield", 1);
    private static readonly Setting<string> Content = new("head", ValueKind.Text, "The fingerprint of the head's files.");

    public Cortex Cortex => cortex;

    public Settings Identity => identity;

    /// <summary>Completes "Source space uses …".</summary>
    public abstract string Description { get; }

    /// <exception cref="InputException">The head's files are missing or unusable.</exception>
    public static HeadModel Of(WorkGraph graph, Settings settings)
    {
        if (!settings.Has(Head))
        {
            var sphere = new Sphere(settings.Only(OfConductor).With(Content, "sphere"));
            graph.Notice($"Source space uses {sphere.Description}. For an anatomical head, set {Head}.");
            return sphere;
        }

        var files = new HeadFiles(settings.Get(Head));
        return files.HasLeadfield
            ? new Ready(files, Settings.None.With(Content, files.Fingerprint))
            : new Surfaces(files, settings.Only(OfConductor).With(Content, files.Fingerprint));
    }

    /// <summary>Plans the session's channels × (3 × sources).</summary>
    public abstract Unit<Matrix> Leadfield(WorkGraph graph, Subject subject, string session, IReadOnlyList<string> channels);

    private Conductivities Tissues => new(identity.Get(Brain), identity.Get(Skull), identity.Get(Scalp));

    /// <summary>Sessions without measured positions share one unit.</summary>
    private Unit<Matrix> Conduct(
        WorkGraph graph, Subject subject, Point[] places, Unit[] inputs, Func<UnitContext, IConductor> conductor)
    {
        var isOwn = subject.Runs.Any(run => run.Channels.Any(channel => channel.Position is not null));
        var settings = identity.With(Planned, [Fingerprint.OfText(string.Join(' ', places))]);
        return graph.AddMatrix(
            LeadfieldKind, isOwn ? subject.Name : "", settings, inputs,
            context => conductor(context).Leadfield(places, cortex.Sources));
    }

    private sealed class Sphere(Settings identity) : HeadModel(SphericalHead.Cortex, identity)
    {
        public override string Description => "a three-shell sphere with approximate regions, not an anatomical head";

        public override Unit<Matrix> Leadfield(
            WorkGraph graph, Subject subject, string session, IReadOnlyList<string> channels) => Conduct(
            graph, subject, ElectrodePlacement.Place(graph, subject, session, channels, SphericalHead.Electrode), [],
            _ => SphericalHead.Conductor(Tissues));
    }

    private sealed class Surfaces(HeadFiles files, Settings identity) : HeadModel(files.ReadCortex(), identity)
    {
        private static readonly ArtifactKind<Matrix> TransferKind = MatrixFiles.Kind(StageNames.Feature, "boundary-elements", 1);

        private readonly Mesh[] _surfaces = files.ReadSurfaces();
        private readonly Func<string, Point?> _template = files.ReadElectrodes();

        public override string Description => "a three-layer boundary-element model of the given head";

        public override Unit<Matrix> Leadfield(WorkGraph graph, Subject subject, string session, IReadOnlyList<string> channels)
        {
            var transfer = graph.AddMatrix(TransferKind, "", Identity, [], context =>
            {
                Mesh.RefuseUnlessNested(_surfaces);
                foreach (var (index, _) in Cortex.Sources.Index().Where(source => !_surfaces[2].Contains(source.Item)))
                {
                    throw new InputException(
                        $"{files.CortexPath}: source {index} lies outside {_surfaces[2].Name}. Move or remove it.");
                }

                return BoundaryElements.Solve(_surfaces, Tissues, context.Cancellation);
            });
            return Conduct(
                graph, subject, ElectrodePlacement.Place(graph, subject, session, channels, _template), [transfer],
                context => new BoundaryElements(_surfaces, context.Read(transfer)));
        }
    }

    private sealed class Ready(HeadFiles files, Settings identity) : HeadModel(files.ReadCortex(), identity)
    {
        public override string Description => "the given leadfield, which is the same for every session";

        public override Unit<Matrix> Leadfield(
            WorkGraph graph, Subject subject, string session, IReadOnlyList<string> channels) =>
            graph.AddMatrix(LeadfieldKind, "", Identity.With(Planned, channels), [],
                _ => files.ReadLeadfield(channels, Cortex.Sources.Count));
    }
}
