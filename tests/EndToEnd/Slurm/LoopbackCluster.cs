using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace BciPipeline.EndToEnd.Tests.Slurm;

/// <summary>A real Slurm of one node, listening on loopback only. It starts when first asked for.</summary>
public sealed class LoopbackCluster : IDisposable
{
    public const string Node = "localhost";

    private readonly TemporaryFolder _folder = new();
    private readonly List<Process> _daemons = [];

    public string Configuration
    {
        get
        {
            var canRun = File.Exists("/usr/sbin/slurmctld") && Environment.IsPrivilegedProcess && HostNameIsLoopback();
            Assert.SkipUnless(canRun, "Needs Debian's Slurm, root, and a host name that /etc/hosts maps to 127.0.0.1.");
            return field ??= Start();
        }
    }

    /// <summary>Runs one of Slurm's commands against this cluster.</summary>
    public string Ask(string program, params string[] arguments) => ChildProcess.Run(Command(program, arguments)).Output.Trim();

    public void Dispose()
    {
        foreach (var daemon in Enumerable.Reverse(_daemons))
        {
            daemon.Kill(entireProcessTree: true);
            daemon.WaitForExit();
            daemon.Dispose();
        }

        _folder.Dispose();
    }

    // The daemons listen on the address of the host's name.
    private static bool HostNameIsLoopback() => File.ReadLines("/etc/hosts")
        .Select(line => line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries))
        .FirstOrDefault(fields => fields.Contains(Dns.GetHostName())) is ["127.0.0.1", ..];

    private static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    private string Start()
    {
        var path = _folder.Write("slurm.conf", $"""
            ClusterName=loopback
            SlurmctldHost=localhost(127.0.0.1)
            SlurmctldPort={FreePort()}
            SlurmdPort={FreePort()}
            CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
            SlurmUser=root
            AuthType=auth/munge
            AuthInfo=socket={_folder["munge.socket"]}
            StateSaveLocation={Directory.CreateDirectory(_folder["state"]).FullName}
            SlurmdSpoolDir={Directory.CreateDirectory(_folder["spool"]).FullName}
            SlurmctldPidFile={_folder["slurmctld.pid"]}
            SlurmdPidFile={_folder["slurmd.pid"]}
            ProctrackType=proctrack/pgid
            TaskPlugin=task/none
            JobAcctGatherType=jobacct_gather/none
            MpiDefault=none
            MailProg=/bin/true
            SelectType=select/cons_tres
            SelectTypeParameters=CR_CPU
            SchedulerParameters=batch_sched_delay=0,sched_min_interval=0,sched_interval=1
            SlurmdParameters=config_overrides
            MaxArraySize=3
            NodeName={Node} NodeAddr=127.0.0.1 CPUs=4 RealMemory=4000
            PartitionName=main Nodes={Node} Default=YES MaxTime=60 State=UP

            """);
        Ask("/usr/sbin/mungekey", "--create", $"--keyfile={_folder["munge.key"]}");
        Daemon("/usr/sbin/munged", "--foreground", "--force", $"--key-file={_folder["munge.key"]}", $"--socket={_folder["munge.socket"]}",
            $"--pid-file={_folder["munge.pid"]}", $"--seed-file={_folder["munge.seed"]}");
        Patience.Until(() => File.Exists(_folder["munge.socket"]), "munge to start");
        Daemon("/usr/sbin/slurmctld", "-D");
        Daemon("/usr/sbin/slurmd", "-D", "-N", Node);
        Patience.Until(() => Ask("sinfo", "--noheader", "--format=%T") == "idle", "the node to be idle");
        return path;
    }

    private void Daemon(string program, params string[] arguments)
    {
        var start = Command(program, arguments);
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        var daemon = Process.Start(start)!;
        daemon.BeginOutputReadLine();
        daemon.BeginErrorReadLine();
        _daemons.Add(daemon);
    }

    private ProcessStartInfo Command(string program, string[] arguments) =>
        new(program, arguments) { Environment = { ["SLURM_CONF"] = _folder["slurm.conf"] } };
}
