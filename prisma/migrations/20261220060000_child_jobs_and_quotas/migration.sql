ALTER TABLE "Project"
  ADD COLUMN "maxJobs" INTEGER,
  ADD COLUMN "maxStorageMb" INTEGER,
  ADD COLUMN "storedBytes" BIGINT NOT NULL DEFAULT 0;

ALTER TABLE "Job"
  ADD COLUMN "faults" INTEGER NOT NULL DEFAULT 0,
  ADD COLUMN "childJobCount" INTEGER NOT NULL DEFAULT 0;

CREATE TABLE "ChildJob" (
    "id" TEXT NOT NULL,
    "jobId" TEXT NOT NULL,
    "attempt" INTEGER NOT NULL,
    "buildId" TEXT NOT NULL,
    "pieceJson" TEXT NOT NULL,
    "holder" TEXT,
    "heldUntil" TIMESTAMPTZ(3),
    "resultJson" TEXT,

    CONSTRAINT "ChildJob_pkey" PRIMARY KEY ("id")
);

CREATE INDEX "ChildJob_jobId_idx" ON "ChildJob"("jobId");

ALTER TABLE "ChildJob" ADD CONSTRAINT "ChildJob_jobId_fkey" FOREIGN KEY ("jobId") REFERENCES "Job"("id") ON DELETE CASCADE ON UPDATE CASCADE;
