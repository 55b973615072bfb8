using BciPipeline.Common;
using BciPipeline.Tracking.Local;
using BciPipeline.Tracking.Runs;

namespace BciPipeline.Tracking.Tests;

public sealed class LocalStoreTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();

    private LocalStore Store => new(_folder["my runs é"]);

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void AStudy_ReadsBackAsItWasSaved()
    {
        var study = Studies.Finished(_folder) with { Server = "http://127.0.0.1:5000" };
        Store.Save(study);

        var loaded = Assert.Single(Store.Studies()).Load()!;

        Assert.Equal((study.Experiment, study.Server), (loaded.Experiment, loaded.Server));
        Assert.Equal(Studies.Content(study.Parent), Studies.Content(loaded.Parent));
        Assert.Equal(study.Children.Select(Studies.Content), loaded.Children.Select(Studies.Content));
        var model = Assert.Single(loaded.Children[0].Models);
        Assert.Equal([-1, 4], model.Inputs[0].Shape);
        Assert.Equal((study.Children[0].Models[0].RegisterAs, "weights"), (model.RegisterAs, File.ReadAllText(model.Source)));
    }

    [Fact]
    public void TheStore_HasWhatMlflowNeeds_AndSurvivesItsRewriting()
    {
        var study = Studies.Finished(_folder);
        Store.Save(new(study.Experiment, new("still running", 5)));
        var stored = Store.Save(study);

        // Reads the tree with PyYAML, as MLflow does, and writes each run's file again, as an edit in its UI would.
        var names = Python.Evaluate<string[]>("""
            import glob, hashlib, os, urllib.parse, yaml
            load = lambda path: yaml.safe_load(open(path, encoding="utf-8"))
            [experiment] = glob.glob(data + "/*")
            assert load(experiment + "/meta.yaml")["experiment_id"] == os.path.basename(experiment)
            result = [load(experiment + "/meta.yaml")["name"]]
            for path in glob.glob(experiment + "/*/meta.yaml"):
                run, meta = os.path.dirname(path), load(path)
                assert meta["run_id"] == meta["run_uuid"] == os.path.basename(run) and isinstance(meta["user_id"], str)
                assert meta["status"] == (1 if meta["end_time"] is None else 3) and meta["start_time"] > 0
                assert urllib.parse.unquote(meta["artifact_uri"]) == f"file://{run}/artifacts"
                assert all(os.path.isdir(f"{run}/{kind}") for kind in ["metrics", "params", "artifacts"])
                for metric in filter(os.path.isfile, glob.glob(run + "/metrics/**", recursive=True)):
                    assert [(int(t), float(v), int(s)) for t, v, s in map(str.split, open(metric))]
                for source in [load(path)["source_id"] for path in glob.glob(run + "/inputs/*/meta.yaml")]:
                    dataset = load(f"{experiment}/datasets/{source}/meta.yaml")
                    assert source == hashlib.md5((dataset["name"] + dataset["digest"]).encode()).hexdigest()
                result += [json.loads(load(model)["signature"]["inputs"])[0]["tensor-spec"]["dtype"]
                           for model in glob.glob(run + "/artifacts/models/*/MLmodel")]
                result.append(meta["run_name"])
                yaml.safe_dump({**meta, "tags": []}, open(path, "w", encoding="utf-8"), allow_unicode=True, width=20)
            """, Store.Root);

        Assert.Equivalent(
            (string[])[study.Experiment, "still running", "123", "float32", .. study.Children.Select(child => child.Name)],
            names,
            strict: true);
        Assert.Equal(study.Children.Select(Studies.Content), stored.Load()!.Children.Select(Studies.Content));
    }

    [Fact]
    public void AnExperimentDeletedInMlflow_GivesWayToANewOne()
    {
        var first = Path.GetDirectoryName(Store.Save(Studies.Finished(_folder, "study")).Folder)!;
        Directory.Move(first, Path.Combine(Directory.CreateDirectory(Store.Root + "/.trash").FullName, Path.GetFileName(first)));

        Assert.NotEqual(first, Path.GetDirectoryName(Store.Save(Studies.Finished(_folder, "study")).Folder));
    }

    [Theory]
    [InlineData("""{"format": 2}""", "format 2")]
    [InlineData("""{"format": 1, "ru""", "damaged")]
    public void AnIndexThatCannotBeRead_IsNamed(string index, string message)
    {
        var stored = Store.Save(Studies.Finished(_folder));
        File.WriteAllText(Path.Combine(stored.Folder, "study.json"), index);

        Assert.Contains(message, Assert.Throws<InputException>(stored.Load).Message);
    }

    [Fact]
    public void Keys_AreValidAndDistinct_ForAnyName()
    {
        string[] names =
        [
            "", ".", "..", "..a", "a/b", "a\\b", " a", "a ", "a", "S+1", "S%1", "S:1", "被験者1", "हिन्दी", Studies.Awkward,
            new string('é', 300) + "1", new string('é', 300) + "2",
        ];

        var keys = names.Select(TrackingKey.Part).ToList();

        Assert.Distinct(keys);
        Assert.All(keys, key => Assert.Matches(@"^[\p{L}\p{N}_-]([\p{L}\p{N}_. -]{0,108}[\p{L}\p{N}_-])?$", key));
        Assert.Equal(("被験者 1.a", "S_x2B_1"), (TrackingKey.Part("被験者 1.a"), TrackingKey.Part("S+1")));
        Assert.Distinct(names.Select(TrackingKey.FileName));
        Assert.Equal("_x8133_ 1", TrackingKey.FileName("脳 1"));
    }
}
