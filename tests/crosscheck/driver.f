C     Runs the paper's integrands and seeded cases through whichever
C     library it is linked to. Each line holds a case and its outcome,
C     reals as bits. The trace hashes every evaluation point in order;
C     the view hashes the Result and RecCur that the integrand saw.
      include 'quadrec/quadrec.inc'
      real*8 draw, a, b, p, q, tol
      call run(1, 0, 13, 100, 1d-10, 0d0, 1d0, 0.3d0, 1d-8)
      call run(1, 0, 10, 10, 1d-14, 0d0, 1d0, 0.3d0, 1d-4)
      call run(2, 1, 8, 100, 1d-12, 0d0, 1d0, 1d0, 10d0)
      call run(3, 1, 24, 100, 1d-14, 1d-10, 1d0, -0.8d0, 0d0)
      call run(3, 1, 24, 900, 1d-12, 0d0, 1d0, -0.95d0, 0d0)
      call run(4, 1, 24, 100, 1d-10, 0d0, 6d0, 1009d0, 0d0)
      do 10 i = 1, 400
        kind = 1 + mod(i, 6)
        iabs = int(1.3d0*draw())
        order = 2 + 98*draw()**3
        levels = int(25*draw())
        tol = 10**(-3-10*draw())
        a = 0.2d0*draw()
        b = 0.5d0 + 0.45d0*draw()
        p = draw()
        q = 10**(-6*draw())
        if (kind.eq.3) p = -p
        if (kind.eq.4) p = 300*p
        if (kind.eq.6) levels = min(levels, 5)
        if (draw().lt.0.3d0) then
          call run(kind, iabs, int(order), levels, tol, b, a, p, q)
        else
          call run(kind, iabs, int(order), levels, tol, a, b, p, q)
        end if
10    continue
      end

C     Park and Miller's generator.
      real*8 function draw()
      integer*8 seed
      save seed
      data seed /19990/
      seed = mod(seed*48271, 2147483647_8)
      draw = seed/2147483647d0
      end

      subroutine run(k, iabs, order, levels, tol, a, b, p1, p2)
      include 'quadrec/quadrec.inc'
      common /CASE/ p, q, trace, view, calls, kind
      integer*8 trace, view, calls
      integer order
      real*8 tol, a, b, p1, p2, p, q, QuadRule, f
      external f
      kind = k
      p = p1
      q = p2
      trace = 0
      view = 0
      calls = 0
      N = order
      call gauleg(-1d0,1d0,X,W,N)
      Eps = tol
      RecMax = levels
      RawInt = 0
      Result = QuadRule(f,a,b)
      if (iabs.eq.1) then
        call Quadabs(f,a,b,Result)
      else
        call Quadrec(f,a,b,Result)
      end if
      write(*,'(4i5,6z17.16,3i9,2z17.16)') kind, iabs, N, RecMax, tol,
     &  a, b, p, q, Result, RawInt, RecCur, calls, trace, view
      end

      real*8 function f(t)
      include 'quadrec/quadrec.inc'
      common /CASE/ p, q, trace, view, calls, kind
      integer*8 trace, view, calls
      real*8 t, p, q, u, e, inner
      calls = calls + 1
      call mix(trace, t)
      call mix(view, Result)
      call mix(view, dble(RecCur))
      if (kind.eq.1) then
        f = 1/((t-p)*(t-p)+q) + 1/((t-0.9d0)*(t-0.9d0)+q) - 6
      else if (kind.eq.2) then
        u = t/(1-t)
        e = exp(-p*u)
        f = (1-p*u)*e/((u*e)*(u*e)+q*q)/((1-t)*(1-t))
      else if (kind.eq.3) then
        f = t**p
      else if (kind.eq.4) then
        f = sin(p*t)
      else if (kind.eq.5) then
        f = t
        if (t.gt.p) f = t + q
      else
        f = inner(t)
      end if
      end

C     An inner integral over [0,t] that saves and restores /IP/.
      real*8 function inner(t)
      include 'quadrec/quadrec.inc'
      real*8 t, saved, QuadRule, g
      external g
      saved = Result
      level = RecCur
      nraw = RawInt
      RecCur = 0
      Result = QuadRule(g,0d0,t)
      call Quadrec(g,0d0,t,Result)
      inner = Result
      Result = saved
      RecCur = level
      RawInt = nraw
      end

      real*8 function g(t)
      common /CASE/ p, q, trace, view, calls, kind
      integer*8 trace, view, calls
      real*8 t, p, q
      call mix(trace, t)
      g = 1/((t-p)*(t-p)+q)
      end

C     Marsaglia's xorshift step, fed with the bits of t.
      subroutine mix(hash, t)
      integer*8 hash
      real*8 t
      hash = ieor(hash, transfer(t, hash))
      hash = ieor(hash, ishft(hash, 13))
      hash = ieor(hash, ishft(hash, -7))
      hash = ieor(hash, ishft(hash, 17))
      end
