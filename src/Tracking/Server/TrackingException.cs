using BciPipeline.Common;

namespace BciPipeline.Tracking.Server;

/// <summary>A server that could not be reached or refused. The message says what to do, and holds no credentials.</summary>
public sealed class TrackingException(string message) : ExternalFailureException(message)
{
    /// <summary>Whether any other study would meet the same fault.</summary>
    public bool ConcernsServer => IsTransient ? Status != 500 : Code is null && Status is not (0 or 413);

    /// <summary>The HTTP status of the answer; 0 if none came.</summary>
    internal int Status { get; init; }

    /// <summary>MLflow's <c>error_code</c>, if the answer was its own.</summary>
    internal string? Code { get; init; }

    /// <summary>Whether the same request may succeed later.</summary>
    internal bool IsTransient { get; init; }

    internal TimeSpan? RetryAfter { get; init; }

    /// <summary>Whether nothing listens at the address, or it has no such host.</summary>
    internal bool IsAbsent { get; init; }
}
