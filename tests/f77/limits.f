C     Settings under which the paper's routine would never return.
      include 'quadrec/quadrec.inc'
      real*8 QuadRule, wave, pole, big(300), bigw(300), total
      external wave, pole
      N = 2
      call gauleg(-1.0d0,1.0d0,X,W,N)
      Eps = 0
      RecMax = 2147483647
      Result = QuadRule(wave,0d0,1d0)
      call Quadrec(wave,0d0,1d0,Result)
      call check('work limit', RawInt.gt.0 .and. RecCur.eq.0)

      RawInt = 0
      Eps = 1d-8
      RecMax = 900
      Result = QuadRule(pole,0d0,1d0)
      call Quadrec(pole,0d0,1d0,Result)
      call check('depth limit', RawInt.gt.0 .and. RecCur.eq.0)

C     Outside /XW/, gauleg has no cap.
      call gauleg(1d0,3d0,big,bigw,300)
      total = 0
      do 10 i = 1, 300
        total = total + bigw(i)/big(i)
10    continue
      call near('300 points', total, log(3d0), 1d-14)
      end

      real*8 function wave(x)
      real*8 x
      wave = sin(1d7*x)
      end

      real*8 function pole(x)
      real*8 x
      pole = 1/x
      end
